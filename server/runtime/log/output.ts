import { writeSync } from 'node:fs'
import { isatty } from 'node:tty'

const STDOUT = 1
const BATCH_CHARS = 16_384
const RETRY_MS = 2

let sink: ((line: string) => void) | undefined
let pending = ''
let isScheduled = false
let isExiting = false

export function hasColor(isTerminal: boolean = isatty(STDOUT)): boolean {
  return isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
}

/** Writes a line, which ends in `\n`, to standard output. All apps of a process share it, so lines keep their order. */
export function writeLine(line: string): void {
  ;(sink ??= chooseSink())(line)
}

function chooseSink(): (line: string) => void {
  // Vitest shows what goes through `console` under its test, and hides it with `--silent`.
  if ('__vitest_worker__' in globalThis) return (line) => console.log(line.slice(0, -1))
  // Only the stream writes Unicode to a Windows console.
  if (isatty(STDOUT)) return (line) => void process.stdout.write(line)
  process.on('exit', () => {
    isExiting = true
    flush()
  })
  return batch
}

/** The lines of one turn of the event loop share a system call. Those that may be a process's last words do not wait. */
function batch(line: string): void {
  pending += line
  const isRoutine = line.startsWith('{"level":"info"') || line.startsWith('{"level":"debug"')
  if (!isRoutine || isExiting || pending.length >= BATCH_CHARS) return flush()
  if (isScheduled) return
  isScheduled = true
  setImmediate(() => {
    isScheduled = false
    flush()
  })
}

/** `process.stdout` would queue what a full pipe does not take, without bound, and lose it at `process.exit`. */
function flush(): void {
  let bytes = Buffer.from(pending)
  pending = ''
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writeSync(STDOUT, bytes))
    } catch (error) {
      // A closed pipe or a full disk costs the lines, not the server.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS)
    }
  }
}
