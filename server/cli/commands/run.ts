import fs from 'node:fs'
import path from 'node:path'
import { enterEnvironment } from '../../runtime/config/environment.ts'
import { Findings } from '../../runtime/config/problems.ts'
import { CommandError, ROOT_FLAG, type Command } from '../command.ts'

export const command: Command = {
  args: '<script> [...args]',
  summary: 'Run a script in which espalier/app works',
  flags: ROOT_FLAG,
  examples: ['run scripts/seed.ts', 'run scripts/import.ts users.csv --dry-run'],
  passesOn: true,

  async run([script, ...args]) {
    const file = path.resolve(script!)
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      throw new CommandError(`There is no script ${script} in ${process.cwd()}.`)

    const { openSource } = await import('../vite-node.ts')
    const { source } = await openSource()
    // `createApp` reports what is wrong with `.env`. The script's imports may read its variables before that.
    enterEnvironment(source, undefined, new Findings())
    process.argv = [process.execPath, file, ...(args[0] === '--' ? args.slice(1) : args)]
    await source.load(file)
    return undefined
  },
}
