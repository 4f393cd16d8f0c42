import fs from 'node:fs'
import type { Fixture } from './fixture.ts'

/** A module whose `log(line)` appends to a file beside the app, where no watcher sees it. */
export const JOURNAL = {
  'journal.ts': `import fs from 'node:fs'\nexport const log = (line: string) => fs.appendFileSync('../journal', line + '\\n')\n`,
}

export function journalOf(app: Fixture): string[] {
  const file = app.path('../journal')
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim().split('\n') : []
}

/** A service that writes its start and stop to the journal. `body` runs before it has started. */
export function serviceSource(label: string, { needs = [] as string[], imports = '', body = '' } = {}) {
  return `import { defineService } from 'espalier'
import { log } from '../journal.ts'
${needs.map((name) => `import ${name} from './${name}.ts'`).join('; ')}
${imports}
export default defineService({
  needs: { ${needs.join(', ')} },
  async start() {
    ${body}
    log('start ${label}')
    return { id: crypto.randomUUID(), live: true }
  },
  stop(self) { self.live = false; log('stop ${label}') },
})
`
}

export const pause = (ms: number | string) => `await new Promise((done) => setTimeout(done, ${ms}))`

/** For `vi.waitFor` and `expect.poll`, where another process has work to do on a busy machine. */
export const PATIENT = { timeout: 20_000, interval: 15 }
