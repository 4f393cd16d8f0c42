import fs from 'node:fs'
import path from 'node:path'
import type { Fixture } from './fixture.ts'

/** The files of a package in `dir`, which is relative to the app's `node_modules`. */
export const packageOf = (dir: string, manifest: object, files: Record<string, string>) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify({ name: path.basename(dir), ...manifest }), ...files }).map(
      ([name, text]) => [`node_modules/${dir}/${name}`, text],
    ),
  )

/** A `vite.config.ts` with React, more options, and more plugins. */
export const configOf = (options = '', plugins = '') => ({
  'vite.config.ts': `import react from '@vitejs/plugin-react'
    import { espalier } from 'espalier/vite'
    export default { plugins: [react(), espalier(), ${plugins}], ${options} }`,
})

/** Builds the app, and moves `dist/` to where no `node_modules` lies above it. Gives that folder. */
export async function buildAlone(app: Fixture) {
  const alone = path.join(app.home, 'alone')
  await app.build()
  fs.rmSync(alone, { recursive: true, force: true })
  fs.renameSync(app.path('dist'), alone)
  return alone
}

/** The dev server, or a build that runs away from the project. */
export async function serverOf(app: Fixture, mode: string) {
  return mode === 'dev' ? app.dev() : app.listen(() => ['server/index.js'], {}, await buildAlone(app))
}
