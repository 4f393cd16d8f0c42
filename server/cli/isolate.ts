import { fork } from 'node:child_process'
import { once } from 'node:events'
import { CommandError, type Outcome } from './command.ts'

// Loggers and child processes write straight to the file descriptor, past anything that could be patched. So a command
// that loads the app's modules runs in a child whose standard output is this process's standard error.

const MARK = 'ESPALIER_PARENT_OUTPUT'
const mark = process.env[MARK]
delete process.env[MARK]

export const isChild: boolean = mark !== undefined

/** Whether the command's output goes to a terminal. */
export const isTerminal: boolean = isChild ? mark === 'terminal' : process.stdout.isTTY === true

if (isChild) process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'))

export async function runInChild(argv: string[]): Promise<Outcome> {
  const child = fork(process.argv[1]!, argv, {
    stdio: ['ignore', 2, 2, 'ipc'],
    env: { ...process.env, [MARK]: isTerminal ? 'terminal' : 'pipe' },
  })
  let outcome: Outcome | undefined
  child.on('message', (message) => (outcome ??= (message as Record<string, Outcome | undefined> | null)?.[MARK]))
  const [code, signal] = await once(child, 'close')
  if (!outcome) throw new CommandError(`The process ended early (${code ?? signal}) while it loaded the app.`)
  return outcome
}

export function answerParent(outcome: Outcome): Promise<unknown> {
  return new Promise((resolve) => process.send!({ [MARK]: outcome }, resolve))
}
