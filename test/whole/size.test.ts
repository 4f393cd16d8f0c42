import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, normalizePath, type Rolldown } from 'vite'
import { expect, test } from 'vitest'
import { REPO } from '../support/fixture.ts'

const lib = (file: string) => JSON.stringify(normalizePath(path.join(REPO, 'lib/client', file)))

/** The minified code of a page that uses these names and all of `espalier/page`, without React. */
async function bundle(names: string, file: string) {
  const source = `import { ${names} } from ${lib(file)}
    import { href, navigate, refresh, usePage } from ${lib('page.js')}
    globalThis.used = [${names}, href, navigate, refresh, usePage]`
  const { output } = (await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      {
        name: 'entry',
        resolveId: (id) => (id === 'entry' ? id : null),
        load: (id) => (id === 'entry' ? source : null),
      },
    ],
    build: { write: false, rolldownOptions: { input: 'entry' } },
  })) as Rolldown.RolldownOutput
  expect(output).toHaveLength(1)
  return output[0].code
}

test('all browser code is under 7.1 kB gzipped, and a page without it has none of the router', async () => {
  const [plain, routed] = await Promise.all([
    bundle('hydrate', 'hydrate.js'),
    bundle('start, linkedStyles', 'router/index.js'),
  ])
  expect([plain, routed].map((code) => code.includes('fetch('))).toEqual([false, true])
  const [without, all] = [plain, routed].map((code) => gzipSync(code).length)
  expect(without).toBeLessThan(2600)
  expect(all).toBeLessThan(7100)
})
