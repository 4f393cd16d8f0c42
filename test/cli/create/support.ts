import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { globSync } from 'glob'
import { list } from 'tar'
import { onTestFinished } from 'vitest'
import { Process, REPO, type Env } from '../../support/fixture.ts'

export const tempFolder = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-create-')))
export const removeFolder = (dir: string) => fs.rmSync(dir, { recursive: true, force: true, maxRetries: 3 })
export const readJson = (...parts: string[]) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'))
export const filesIn = (cwd: string) => globSync('**', { cwd, dot: true, nodir: true, posix: true }).sort()

export const FRAMEWORK = readJson(REPO, 'package.json')
export const VENDORED = `vendor/espalier-${FRAMEWORK.version}.tgz`

/** A folder with these files, removed when the current test ends. */
export function folder(files: Record<string, string> = {}) {
  const dir = tempFolder()
  onTestFinished(() => removeFolder(dir))
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, file)), { recursive: true })
    fs.writeFileSync(path.join(dir, file), content, { mode: 0o755 })
  }
  return dir
}

/** Runs `espalier create` from the package at `root`, with no terminal. */
export function create(cwd: string, args: string[], env: Env = {}, root = REPO) {
  const argv = [path.join(root, 'bin/espalier.js'), 'create', ...args]
  return new Process(process.execPath, argv, cwd, { npm_config_user_agent: '', ...env }).finished()
}

export function filesInTarball(file: string) {
  const names: string[] = []
  list({ file, sync: true, strict: true, onReadEntry: (entry) => names.push(entry.path.replace('package/', '')) })
  return names.sort()
}
