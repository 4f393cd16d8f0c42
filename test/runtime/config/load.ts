import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { onTestFinished } from 'vitest'
import { loadConfig } from '../../../server/runtime/config/index.ts'
import type { AppSource } from '../../../server/runtime/table/source.ts'
import { memorySource } from '../../support/memory.ts'

export interface Setup {
  files?: Record<string, string | Buffer>
  env?: Record<string, string>
  schema?: unknown
  loader?: () => unknown
  overrides?: object
  mode?: AppSource['mode']
}

/** An app in a folder of its own. Until the test ends, the process has no variables but the given ones. */
export function configApp({ files = {}, env, schema, loader, overrides, mode = 'build' }: Setup) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-config-'))
  const before = process.env
  process.env = { ...env }
  onTestFinished(() => {
    process.env = before
    fs.rmSync(dir, { recursive: true })
  })
  const write = (more: NonNullable<Setup['files']>) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true })
      fs.writeFileSync(path.join(dir, name), content)
    }
  }
  write(files)
  const modules = {
    ...(schema ? { 'config/schema.ts': { default: schema } } : {}),
    ...(loader && { 'config/load.ts': { default: loader } }),
  }
  const source = memorySource(modules, { mode, configDir: path.join(dir, 'config'), envDir: dir })
  return { dir, write, load: () => loadConfig(source, overrides) }
}

export async function configOf(setup: Setup) {
  return (await configApp(setup).load()).config
}

/** The message of the error that stops the start. */
export function refusalOf(setup: Setup): Promise<string> {
  return configOf(setup).then(
    () => Promise.reject(new Error('The config was accepted')),
    (error: Error) => error.message,
  )
}

export const yaml = (text: string | Buffer) => ({ 'config/default.yaml': text })
