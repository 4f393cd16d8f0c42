import type { ViteDevServer } from 'vite'
import type { Session } from './session.ts'

/** Ends the dev server in order on a signal, and keeps stray errors from ending it. Gives the function that undoes this. */
export function superviseProcess(server: ViteDevServer, session: Session): () => void {
  let signals = 0
  const onSignal = (): void => {
    if (++signals > 1) process.exit(1)
    void session.close().then(async (clean) => {
      process.exitCode = clean ? 0 : 1
      await server.close()
      process.exit()
    })
  }
  const logger =
    (message: string) =>
    (err: unknown): void => {
      if (session.app.host) session.app.host.log.error({ err }, message)
      else console.error(message, err)
    }
  const listeners = Object.entries({
    SIGINT: onSignal,
    SIGTERM: onSignal,
    unhandledRejection: logger('Unhandled rejection: a promise failed and nothing awaited it'),
    uncaughtException: logger('Uncaught exception. In production this stops the server'),
  })

  for (const [event, listener] of listeners) process.prependListener(event as 'SIGINT', listener)
  return () => {
    // A signal's listener stays to the end, or another library's would kill the process before it has its exit code.
    if (signals === 0) for (const [event, listener] of listeners) process.off(event, listener)
  }
}
