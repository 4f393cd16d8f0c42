/** In a terminal, npm passes on the Ctrl-C that the process has already had from the terminal itself. */
const ECHO_MS = 200

/** A listener for SIGINT and SIGTERM that calls `stop` on the first signal, and exits on a second. */
export function stopListener(stop: (signal: NodeJS.Signals) => void): (signal: NodeJS.Signals) => void {
  let firstAt: number | undefined
  return (signal) => {
    if (firstAt === undefined) {
      firstAt = performance.now()
      stop(signal)
    } else if (!process.stdout.isTTY || performance.now() - firstAt > ECHO_MS) process.exit(1)
  }
}
