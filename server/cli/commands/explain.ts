import { METHODS } from 'node:http'
import type { Explanation } from '../../inspect/explain.ts'
import { loadLayoutData, loadMiddleware, loadRoute } from '../../runtime/handlers/load.ts'
import type { RouterSettings } from '../../runtime/routing/router.ts'
import type { AppSource } from '../../runtime/table/source.ts'
import { CommandError, ROOT_FLAG, type Command } from '../command.ts'
import { didYouMean } from '../suggest.ts'
import { columns, json, paint, printable, warn } from '../terminal.ts'

const DEFAULTS: RouterSettings = { body_limit: Infinity, trailing_slash: 'strict' }

export const command: Command = {
  args: '[method] <url>',
  summary: 'Show which file answers a request, and why its rivals do not',
  flags: { '--json': 'Print JSON', ...ROOT_FLAG },
  examples: ['explain GET /users/7', 'explain post http://localhost:3000/login --json'],
  isIsolated: true,

  async run(args, flags) {
    const [typed, url] = (args.length === 1 ? ['GET', ...args] : args) as [string, string]
    const method = typed.toUpperCase()
    if (METHODS.includes(url.toUpperCase()))
      throw new CommandError(`Give the method, then a path: explain ${url} /users/7`)
    if (!METHODS.includes(method)) throw new CommandError(`"${typed}" is no HTTP method.${didYouMean(method, METHODS)}`)

    const { readApp } = await import('../read-app.ts')
    const { explain } = await import('../../inspect/explain.ts')
    const { Router } = await import('../../runtime/routing/router.ts')
    const { project, source, config, configProblem, report } = await readApp()
    const settings = config?.server ?? DEFAULTS
    if (configProblem)
      warn(
        `Warning: the config is not whole, so server.trailing_slash is taken to be ${settings.trailing_slash}.\n${configProblem}`,
      )

    const router = new Router(source, settings)
    const explanation = await explain(router, project.folders.public, method, url)
    const output = flags.json ? json(explanation) : `${paint('bold', `${method} ${url}`)}\n\n${textOf(explanation)}`
    return { output, status: report(await failuresOf(explanation, source)) }
  },
}

/** The router answers 500 in the place of a file that does not load. */
async function failuresOf(
  { file, middleware, layouts = [] }: Explanation,
  { table, load }: AppSource,
): Promise<unknown[]> {
  const results = await Promise.allSettled([
    ...middleware.map((one) => loadMiddleware(load, one)),
    ...layouts.flatMap(({ data }) => (data ? [loadLayoutData(load, data)] : [])),
    ...table.routes.filter((entry) => entry.file === file).map((entry) => loadRoute(load, entry)),
  ])
  return results.flatMap((result) => (result.status === 'rejected' ? [result.reason as unknown] : []))
}

function textOf({ outcome, detail, file, params, middleware, layouts = [], rejected }: Explanation): string {
  const isRefused = ['method-not-allowed', 'not-found', 'bad-request'].includes(outcome)
  const sections: [string, string[]][] = [
    ['Outcome', [paint(isRefused ? 'red' : 'green', outcome) + (detail ? printable(`: ${detail}`) : '')]],
    ['File', file ? [printable(file)] : []],
    ['Params', Object.entries(params).map(([name, value]) => printable(`${name} = ${JSON.stringify(value)}`))],
    ['Middleware', middleware.length > 0 ? middleware.map(printable) : ['none']],
    [
      'Layouts',
      layouts.map((one) => printable(one.file) + (one.data ? paint('dim', printable(`  data: ${one.data}`)) : '')),
    ],
    ['Rejected', rejected.flatMap((rival) => [printable(rival.file), paint('dim', `  ${rival.reason}`)])],
  ]
  return columns(
    sections.flatMap(([title, lines]) => lines.map((line, index) => [paint('dim', index ? '' : title), line])),
  )
}
