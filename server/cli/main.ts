import fs from 'node:fs'
import { CommandError, type Commands, type Outcome } from './command.ts'
import { answerParent, isChild, runInChild } from './isolate.ts'
import { parse } from './parse.ts'
import { warn } from './terminal.ts'

// A module may replace it.
const exit = process.exit.bind(process)

/** Runs the command that `argv` names. */
export async function main(commands: Commands, argv: string[]): Promise<void> {
  const outcome = await outcomeOf(commands, argv).catch((error: unknown) => {
    if (error instanceof CommandError) warn(error.message)
    else console.error(error)
    return { output: '', status: 1 }
  })
  if (!outcome) return

  // A pipe takes its text in pieces, and exiting drops those that are left.
  await write(process.stderr, '')
  await (isChild ? answerParent(outcome) : write(process.stdout, outcome.output))
  exit(outcome.status)
}

async function outcomeOf(commands: Commands, argv: string[]): Promise<Outcome | undefined> {
  const call = await parse(commands, argv)
  if (!call) return undefined
  const { command, args, flags } = call
  if (command.isIsolated && !isChild) return runInChild(argv)

  if (typeof flags.root === 'string') {
    if (!fs.statSync(flags.root, { throwIfNoEntry: false })?.isDirectory())
      throw new CommandError(`--root names ${flags.root}, which is no folder.`)
    process.chdir(flags.root)
  }
  return command.run(args, flags)
}

function write(stream: NodeJS.WriteStream, text: string): Promise<unknown> {
  // A reader that leaves early, as `head` does, is no failure.
  return new Promise((resolve) => stream.once('error', resolve).write(text, resolve))
}
