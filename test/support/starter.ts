import fs from 'node:fs'
import path from 'node:path'
import { TEMPLATES } from '../../server/cli/create/templates.ts'
import { Fixture, REPO } from './fixture.ts'

/** A copy of the root app, so that no test touches the repository's `data/`, `dist/` or dev server. */
export function starterFixture(): Fixture {
  const app = new Fixture({})
  const filter = (file: string) => !path.basename(file).startsWith('local.')
  for (const part of TEMPLATES.full.fromRoot)
    fs.cpSync(path.join(REPO, part), app.path(part), { recursive: true, filter })
  return app
}
