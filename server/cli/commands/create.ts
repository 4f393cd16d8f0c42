import type { Command } from '../command.ts'

export const command: Command = {
  args: '[dir]',
  summary: 'Make a new app',
  flags: {
    '--template <name>': 'full (pages, accounts and a database) or minimal (an API)',
    '--from <spec>': 'Depend on this tarball, folder, git URL or version of the framework, not on a packed copy',
    '--no-install': 'Write the files and install nothing',
  },
  examples: ['create my-app', 'create my-api --template minimal', 'create . --no-install'],

  async run([dir], { template, from, install }) {
    const { create } = await import('../create/index.ts')
    return create({
      dir,
      template: template?.toString(),
      from: from?.toString(),
      installs: install !== false,
    })
  },
}
