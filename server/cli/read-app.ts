import { looseObject } from 'zod'
import { loadConfig } from '../runtime/config/index.ts'
import type { BaseConfig } from '../runtime/config/schema.ts'
import { messageOf } from '../runtime/errors/module-error.ts'
import { withinTime } from '../runtime/services/time-limit.ts'
import type { AppSource } from '../runtime/table/source.ts'
import type { Module } from '../runtime/table/table.ts'
import { ErrorReporter } from '../vite/dev/errors.ts'
import { warn } from './terminal.ts'
import { openSource, type OpenApp } from './vite-node.ts'

/** A top-level `await` may be waiting for a server that is not there. */
const LOAD_MS = 30_000

interface ReadApp extends OpenApp {
  /** Undefined where not even the built-in keys can be read. */
  config?: BaseConfig
  configProblem?: string
  /** Prints each error once, with its place, and gives the exit code. */
  report(errors: unknown[]): number
}

/** The app, for a command that describes it. Nothing that a module does as it loads can end the command. */
export async function readApp(): Promise<ReadApp> {
  const { project, source: plain, compileRoutes } = await openSource()
  const reporter = new ErrorReporter(project)
  const source: AppSource = { ...plain, load: (file) => withinTime(() => plain.load(file), LOAD_MS) }

  process.exit = (code) => {
    throw new Error(`It called process.exit(${code ?? ''}).`)
  }
  process.on('uncaughtException', (error) =>
    warn(`Warning: a module failed in the background: ${reporter.text(error)}`),
  )

  const report = (errors: unknown[]): number => {
    for (const text of new Set(errors.map((error) => reporter.text(error)))) warn(text)
    return errors.length > 0 ? 1 : 0
  }
  return { project, source, compileRoutes, ...(await readConfig(source)), report }
}

/** This also fills `process.env` from `.env`, for the modules. `config/load.ts` is not run: it may ask a secrets store. */
async function readConfig(source: AppSource): Promise<Pick<ReadApp, 'config' | 'configProblem'>> {
  const table = { ...source.table, configLoad: undefined }
  try {
    return { config: (await loadConfig({ ...source, table })).config }
  } catch (error) {
    // A missing secret says nothing against the built-in keys, so those are read with a schema that takes anything.
    const load = async (): Promise<Module> => ({ default: looseObject({}) })
    const builtIn = await loadConfig({ ...source, table, load }).catch(() => undefined)
    return { config: builtIn?.config, configProblem: messageOf(error) }
  }
}
