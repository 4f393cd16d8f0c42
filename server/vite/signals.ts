/** In a terminal, npm passes on the Ctrl-C that the process has already had from the terminal itself. */
const ECHO_MS = 200

/** Calls `stop` on the first SIGINT or SIGTERM, and exits on a second. Gives the function that undoes this. */
export function onStopSignal(stop: () => void): () => void {
  let firstAt: number | undefined
  const onSignal = (): void => {
    if (firstAt === undefined) {
      firstAt = performance.now()
      stop()
    } else if (!process.stdout.isTTY || performance.now() - firstAt > ECHO_MS) process.exit(1)
  }
  // Vite's command answers SIGINT by freeing its lock and sending the signal again, which would cut the stop short.
  // It frees the lock on exit too.
  const dropResender = (event: string, listener: NodeJS.SignalsListener): void => {
    if (event === 'SIGINT' && listener.name === 'onSigint') queueMicrotask(() => process.off(event, listener))
  }
  for (const listener of process.listeners('SIGINT')) dropResender('SIGINT', listener)

  process.prependListener('SIGINT', onSignal).prependListener('SIGTERM', onSignal).on('newListener', dropResender)
  return () => {
    // The listeners stay to the end of a stop, or another library's would kill the process before it has its exit code.
    if (firstAt === undefined) process.off('SIGINT', onSignal).off('SIGTERM', onSignal).off('newListener', dropResender)
  }
}
