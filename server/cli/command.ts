/** What a command prints on standard output, and its exit code. The process ends once that is written. */
export interface Outcome {
  output: string
  status: number
}

/** By camel-cased name. A flag that takes a value is a string, and any other a boolean. */
export type Flags = Record<string, string | boolean | undefined>

/** What each file in `commands/` exports as `command`. Such a file imports Vite only inside `run`, so that help is quick. */
export interface Command {
  /** In cac's notation, such as `<method> <url>`. */
  args?: string
  summary: string
  /** From cac's notation, such as `--without <file>`, to the help text. */
  flags: Record<string, string>
  /** Each without the leading `espalier`. */
  examples: string[]
  /** Runs in a child process, so that nothing which the app's modules print can mix with the output. */
  isIsolated?: boolean
  /** All that follows the first argument is passed on unread. */
  passesOn?: boolean
  /** Without an outcome, the process runs until it has nothing left to do. */
  run(args: string[], flags: Flags): Promise<Outcome | undefined>
}

export type Commands = Record<string, () => Promise<{ command: Command }>>

/** A mistake of the user's. Its message says it all, so it is printed without a stack. */
export class CommandError extends Error {}

/** For the commands that work on an app. */
export const ROOT_FLAG: Command['flags'] = { '--root <folder>': 'Run as if started in this folder' }
