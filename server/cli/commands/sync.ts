import { ROOT_FLAG, type Command } from '../command.ts'
import { count, printable, warn } from '../terminal.ts'

export const command: Command = {
  summary: 'Write .espalier/: the router, the manifest and the types',
  flags: { '--fix': "Mend each ./$name import that is not its file's name", ...ROOT_FLAG },
  examples: ['sync', 'sync --fix'],

  async run(_, { fix }) {
    const { checkTree, readProject } = await import('../project.ts')
    const { checkTypedImports } = await import('../typed-imports.ts')
    const project = await readProject()
    checkTree(project)

    const { wrong, skipped } = checkTypedImports(project, fix === true)
    const lines = wrong.map(({ at, found, own }) => printable(`${at}  ${found} -> ${own}`))
    for (const message of skipped) warn(message)
    if (!fix && wrong.length > 0)
      warn([...lines, `${count(wrong.length, 'import')} to mend. Run \`espalier sync --fix\`.`].join('\n'))

    const { routes, services } = project.manifest.table
    const summary = `Wrote .espalier/ for ${count(routes.length, 'route')} and ${count(services.length, 'service')}.`
    const mended = fix ? [...lines, `Mended ${count(wrong.length, 'import')}.`] : []
    return { output: `${[...mended, summary].join('\n')}\n`, status: fix && skipped.length > 0 ? 1 : 0 }
  },
}
