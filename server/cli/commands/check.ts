import path from 'node:path'
import { ROOT_FLAG, type Command } from '../command.ts'
import { count, printable, warn } from '../terminal.ts'

export const command: Command = {
  args: '[folder]',
  summary: 'Load every module of the build, away from the project',
  flags: ROOT_FLAG,
  examples: ['check', 'check out'],

  async run([given]) {
    const { checkBuild, configuredBuild } = await import('../check/index.ts')
    const { dist, root } = given ? { dist: path.resolve(given), root: process.cwd() } : await configuredBuild()
    const { total, failures } = await checkBuild(dist, root)
    const name = `${printable(path.relative(process.cwd(), dist) || '.')}${path.sep}`
    if (failures.length === 0) return { output: `Loaded ${count(total, 'module')} from a copy of ${name}\n`, status: 0 }

    const lines = failures.map(({ file, message }) => [file, ...message.split('\n')].map(printable).join('\n  '))
    warn(`${count(failures.length, 'module')} of ${total} failed to load from a copy of ${name}`)
    return { output: `${lines.join('\n')}\n`, status: 1 }
  },
}
