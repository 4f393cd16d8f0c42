import type { ViteDevServer } from 'vite'
import { onStopSignal } from '../signals.ts'
import type { Session } from './session.ts'

/** Ends the dev server in order on a signal, and keeps stray errors from ending it. Gives the function that undoes this. */
export function superviseProcess(server: ViteDevServer, session: Session): () => void {
  const ignoreSignals = onStopSignal(() => {
    void session.closeAfterDelay().then(async (clean) => {
      process.exitCode = clean ? 0 : 1
      await server.close()
      process.exit()
    })
  })
  const logger =
    (message: string) =>
    (err: unknown): void => {
      if (session.app.core) session.app.core.log.error({ err }, message)
      else console.error(message, err)
    }
  const listeners = Object.entries({
    unhandledRejection: logger('Unhandled rejection: a promise failed and nothing awaited it'),
    uncaughtException: logger('Uncaught exception. In production this stops the server'),
  })

  for (const [event, listener] of listeners) process.on(event, listener)
  return () => {
    ignoreSignals()
    for (const [event, listener] of listeners) process.off(event, listener)
  }
}

/** The app copies `.env` into `process.env`, where Vite would take the old values for real ones that outrank the file. */
export function forgetEnvOnRestart(server: ViteDevServer): void {
  const { restart, config } = server
  const prefixes = [config.envPrefix ?? 'VITE_'].flat()
  const real = new Set(Object.keys(process.env))
  server.restart = (forceOptimize) => {
    for (const name of Object.keys(process.env))
      if (!real.has(name) && prefixes.some((prefix) => name.startsWith(prefix))) delete process.env[name]
    return restart(forceOptimize)
  }
}
