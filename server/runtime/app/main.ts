import { messageOf } from '../errors/module-error.ts'
import type { AppSource } from '../table/source.ts'
import { startApplication } from './application.ts'
import { Core } from './core.ts'
import { stopListener } from './signals.ts'

/** Runs a built app as the process: from start to the signal that stops it, and on to the exit code. */
export async function main(source: AppSource): Promise<void> {
  const stop = new AbortController()
  let core: Core | undefined
  let crashed = false

  const onSignal = stopListener((signal) => {
    core?.log.info({ signal }, 'Stopping')
    stop.abort()
  })
  process.on('SIGTERM', onSignal).on('SIGINT', onSignal)

  try {
    core = await Core.create(source, {})
  } catch (error) {
    // There is no logger without config.
    console.error(messageOf(error))
    return exit(1)
  }

  const { log } = core
  process.on('unhandledRejection', (err) =>
    log.error({ err }, 'Unhandled rejection: a promise failed and nothing awaited it'),
  )
  process.on('uncaughtException', (err) => {
    // Nothing says what state the throw left behind, so the process ends, but in order.
    log.fatal({ err }, 'Uncaught exception: stopping')
    crashed = true
    stop.abort()
  })

  try {
    const app = await startApplication(source, core)
    await app.runUntil(stop.signal)
    log.info('Stopped')
    exit(crashed ? 1 : await app.stopForExit())
  } catch (err) {
    log.fatal({ err }, messageOf(err))
    exit(1)
  }
}

/** A handle that the app left open must not keep the process, and output to a pipe must not be lost. */
function exit(code: number): void {
  process.exitCode = code
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)))
}
