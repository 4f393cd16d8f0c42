import fs from 'node:fs'
import path from 'node:path'
import { Fixture, REPO } from './fixture.ts'

const PARTS = ['routes', 'middleware', 'services', 'config', 'public', 'lifecycle.ts', 'vite.config.ts', 'test/app']

/** A copy of the root app, so that no test touches the repository's `data/`, `dist/` or dev server. */
export function starterFixture(): Fixture {
  const app = new Fixture({})
  const filter = (file: string) => !path.basename(file).startsWith('local.')
  for (const part of PARTS) fs.cpSync(path.join(REPO, part), app.path(part), { recursive: true, filter })
  return app
}
