// The child process of `espalier check`. Its working directory is the copy of the build.
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { enterEnvironment } from '../../runtime/config/environment.ts'
import { Findings } from '../../runtime/config/problems.ts'
import { messageOf } from '../../runtime/errors/module-error.ts'
import { withinTime } from '../../runtime/services/time-limit.ts'
import type { AppSource } from '../../runtime/table/source.ts'
import { endOfTurn } from '../../runtime/table/turns.ts'

export interface Failure {
  file: string
  message: string
}

export interface News {
  loading?: string
  failed?: Failure
  /** Sent last. */
  total?: number
}

const LOAD_MS = 15_000

const send = process.send!.bind(process)
const tell = (news: News): Promise<unknown> => new Promise((resolve) => send({ espalier: news }, resolve))
const exit = process.exit.bind(process)
const home = process.cwd()
const textOf = (error: unknown): string =>
  messageOf(error)
    .replaceAll(`${pathToFileURL(home).href}/`, '')
    .replaceAll(home + path.sep, '')

// Modules may read variables as they load, and the server would have these.
enterEnvironment({ mode: 'build', envDir: process.argv[2]! } as AppSource, undefined, new Findings())
const entry = (await import(pathToFileURL(path.join(home, 'server', 'modules.js')).href)) as {
  open(): Promise<Record<string, () => Promise<unknown>>>
}
const modules = Object.entries(await entry.open())

process.once('disconnect', () => exit(1))
process.exit = (code) => {
  throw new Error(`It called process.exit(${code ?? ''}).`)
}
// A client that connects as it loads may have no server here, which says nothing of the build.
process.on('uncaughtException', (error) => console.warn(`Warning: a module failed in the background: ${textOf(error)}`))

const loads: Promise<unknown>[] = []
for (const [file, load] of modules) {
  await tell({ loading: file })
  const loading = withinTime(load, LOAD_MS).catch((error: unknown) =>
    tell({ failed: { file, message: textOf(error) } }),
  )
  loads.push(loading)
  // One by one, as the server does, so a crash has a name.
  await endOfTurn(loading)
}
await Promise.all(loads)
await tell({ total: modules.length })
exit(0)
