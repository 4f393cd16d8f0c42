import { stopListener } from '../runtime/app/signals.ts'

/** Calls `stop` on the first SIGINT or SIGTERM, and exits on a second. Gives the function that undoes this. */
export function onStopSignal(stop: () => void): () => void {
  let isStopping = false
  const onSignal = stopListener(() => {
    isStopping = true
    stop()
  })
  // Vite's command answers SIGINT by freeing its lock and sending the signal again, which would cut the stop short.
  // It frees the lock on exit too.
  const dropResender = (event: string, listener: NodeJS.SignalsListener): void => {
    if (event === 'SIGINT' && listener.name === 'onSigint') queueMicrotask(() => process.off(event, listener))
  }
  for (const listener of process.listeners('SIGINT')) dropResender('SIGINT', listener)

  process.prependListener('SIGINT', onSignal).prependListener('SIGTERM', onSignal).on('newListener', dropResender)
  return () => {
    // The listeners stay to the end of a stop, or another library's would kill the process before it has its exit code.
    if (!isStopping) process.off('SIGINT', onSignal).off('SIGTERM', onSignal).off('newListener', dropResender)
  }
}
