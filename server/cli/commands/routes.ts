import path from 'node:path'
import { listApp } from '../../inspect/routes.ts'
import { relativeTo } from '../../manifest/folders.ts'
import { chainOf } from '../../runtime/table/table.ts'
import type { Project } from '../../vite/project.ts'
import { CommandError, ROOT_FLAG, type Command } from '../command.ts'
import { routeTable, routeTree } from '../route-text.ts'
import { didYouMean } from '../suggest.ts'
import { json } from '../terminal.ts'

export const command: Command = {
  summary: 'List what the app serves, and the middleware around it',
  flags: {
    '--tree': 'Show the folders, with their special files',
    '--without <file>': 'List only what this middleware file does not wrap',
    '--json': 'Print JSON',
    ...ROOT_FLAG,
  },
  examples: ['routes', 'routes --tree', 'routes --without routes/account/_middleware.ts', 'routes --json'],
  isIsolated: true,

  async run(_, flags) {
    if (flags.tree && flags.json) throw new CommandError('Choose one of --tree and --json.')
    const { readApp } = await import('../read-app.ts')
    const startedIn = process.cwd()
    const { project, source, report, compileRoutes } = await readApp()
    const without = typeof flags.without === 'string' ? middlewareNamed(flags.without, startedIn, project) : undefined

    await compileRoutes()
    const { listing, errors } = await listApp(source)
    if (without) listing.routes = listing.routes.filter(({ middleware }) => !middleware.includes(without))
    const output = flags.json ? json(listing) : (flags.tree ? routeTree : routeTable)(listing, source.table)
    return { output, status: report(errors) }
  },
}

/** A file that wraps nothing would list every route as unguarded, so it is an error. */
function middlewareNamed(typed: string, startedIn: string, { folders, manifest: { table } }: Project): string {
  const known = chainOf(table, Object.keys(table.scopes))
  const given = typed.replaceAll('\\', '/').normalize('NFC')
  const spellings = [given, path.resolve(startedIn, given)].map((file) => relativeTo(folders.root, file))
  const found = known.find((file) => spellings.includes(file.normalize('NFC')))
  if (found) return found

  const hint = didYouMean(spellings[0]!, known)
  const list = known.length > 0 ? ` The app has:\n  ${known.join('\n  ')}` : ' The app has none.'
  throw new CommandError(`${typed} is not a middleware file.${hint || list}`)
}
