import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { globSync } from 'glob'
import type { TestProject } from 'vitest/node'
import { readJson, removeFolder, tempFolder } from '../../cli/create/support.ts'
import { REPO } from '../../support/fixture.ts'
import { npm, run } from '../../support/npm.ts'

declare module 'vitest' {
  interface ProvidedContext {
    installed: string
  }
}

const SOURCES = fileURLToPath(new URL('..', import.meta.url))
const LOCKS = ['apps/package-lock.json', 'workspace/pnpm-lock.yaml']

/** Copies `apps/` and `workspace/` out of the repository, and installs the packed framework and their packages there. */
export default async function install(project: TestProject) {
  const kept = process.env.ECOSYSTEM_DIR
  const home = kept ? path.resolve(kept, 'espalier-ecosystem') : tempFolder()
  const [apps, workspace] = [path.join(home, 'apps'), path.join(home, 'workspace')]
  const cleanUp = () => (kept ? undefined : removeFolder(home))
  try {
    await copySources(home)
    await installApps(apps)
    // No install script runs, here or above: that is where packages call home.
    const flags = ['--ignore-scripts', '--prefer-offline', '--no-frozen-lockfile']
    await run(workspace, process.execPath, [path.join(apps, 'node_modules/pnpm/bin/pnpm.cjs'), 'install', ...flags])
  } catch (error) {
    cleanUp()
    throw error
  }
  if (process.env.ECOSYSTEM_LOCK) for (const lock of LOCKS) fs.cpSync(path.join(home, lock), path.join(SOURCES, lock))
  project.provide('installed', home)
  return cleanUp
}

async function copySources(home: string) {
  fs.mkdirSync(home, { recursive: true })
  const stale = globSync('**', { cwd: home, dot: true, nodir: true, absolute: true, ignore: '**/node_modules/**' })
  for (const file of stale) fs.rmSync(file)

  const packed = (await npm(REPO, 'pack', '--ignore-scripts', '--pack-destination', home)).trim().split('\n').at(-1)!
  for (const name of ['apps', 'workspace']) {
    fs.cpSync(path.join(SOURCES, name), path.join(home, name), { recursive: true })
    fs.cpSync(path.join(home, packed), path.join(home, name, 'vendor/espalier.tgz'))
  }
}

/** The framework changes with each commit, so it alone is taken out of the lock file. Its dependencies stay locked. */
async function installApps(apps: string) {
  const lock = readJson(apps, 'package-lock.json')
  delete lock.packages['node_modules/espalier']
  fs.writeFileSync(path.join(apps, 'package-lock.json'), `${JSON.stringify(lock, null, 2)}\n`)
  removeFolder(path.join(apps, 'node_modules/espalier'))
  await npm(apps, 'install', '--ignore-scripts')
}
