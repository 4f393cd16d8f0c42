import type { Manifest } from '../manifest/index.ts'
import { ModuleError } from '../runtime/errors/module-error.ts'
import { specOf, type RawSpec } from '../runtime/handlers/define.ts'
import { loadLayoutData, loadMiddleware, loadRoute } from '../runtime/handlers/load.ts'
import { Components } from '../runtime/openapi/components.ts'
import { encodeText } from '../runtime/openapi/paths.ts'
import { bodyOf } from '../runtime/openapi/request.ts'
import type { Side } from '../runtime/schema/json-schema.ts'
import { isSchema } from '../runtime/schema/schema.ts'
import { loadServiceGraph } from '../runtime/services/service-graph.ts'
import type { ServiceState } from '../runtime/services/services.ts'
import { chainOf, filesIn, type Load, type RouteEntry, type Segment } from '../runtime/table/table.ts'
import { layoutsOf, methodsOf, needsOf } from './routes.ts'
import { treeOf } from './tree.ts'
import { sampleOf, typeText } from './type-text.ts'
import type { Answers, HandlerView, Overview, RouteView } from './views.ts'

/** The app under the dev server, as it is now. */
export interface Inspected extends Manifest {
  name: string
  load: Load
  states: ServiceState[]
  failure: unknown
  /** Such as `routes/users.ts:12:3`. */
  placeOf(error: unknown): string | undefined
}

export async function overviewOf(app: Inspected): Promise<Overview> {
  const { name, table, problems, states, failure } = app
  const nodes = await loadServiceGraph(table.services, app.load)
  return {
    name,
    rows: treeOf(table, table.routes),
    routes: table.routes.map(({ kind, path, file, page, segments }) => ({
      kind,
      path,
      file,
      page,
      sample: samplePath(segments),
    })),
    services: nodes.map((node) => {
      const { state = 'stopped', error = node.error } = states.find((one) => one.name === node.name) ?? {}
      return { name: node.name, file: node.file, needs: needsOf(node), state, problem: error && problemOf(error, app) }
    }),
    problems,
    failure: failure !== undefined && problems.length === 0 ? problemOf(failure, app) : undefined,
  }
}

export async function methodsIn(app: Inspected, files: string[]): Promise<Answers['methods']> {
  const methods: Answers['methods'] = {}
  for (const entry of app.table.routes.filter(({ file }) => files.includes(file))) {
    methods[entry.file] = await loadRoute(app.load, entry).then(
      (module) => methodsOf(entry, module),
      () => null,
    )
  }
  return methods
}

export async function routeViewOf(app: Inspected, file: string | null): Promise<RouteView | null> {
  const { table, load } = app
  const entry = table.routes.find((one) => one.file === file)
  if (!entry) return null

  const problems: string[] = []
  const note = (error: unknown): undefined => void problems.push(problemOf(error, app))
  const middleware = chainOf(table, entry.scopes)
  for (const one of middleware) await loadMiddleware(load, one).catch(note)
  const module = await loadRoute(load, entry).catch(note)
  const layouts = layoutsOf(table, entry)
  for (const { data } of layouts) if (data) await loadLayoutData(load, data).catch(note)

  return {
    middleware,
    errorHandlers: errorHandlersOf(app, entry),
    layouts,
    handlers: methodsOf(entry, module).map((method) =>
      handlerView(method, specOf(module?.handlers[method] ?? module?.handlers['*']) ?? {}),
    ),
    problems,
  }
}

function errorHandlersOf({ table }: Inspected, { scopes }: RouteEntry): string[] {
  return scopes
    .toReversed()
    .flatMap((dir) => [...filesIn(table, [dir], 'error'), ...filesIn(table, [dir], 'errorPage')])
}

function handlerView(method: string, spec: RawSpec): HandlerView {
  const schemas: HandlerView['schemas'] = []
  const add = (title: string, schema: unknown, side: Side, note?: string): void => {
    if (!isSchema(schema)) return
    const components = new Components()
    const hidesValues = title === 'headers' || title === 'cookies'
    schemas.push({ title, note, text: typeText(components.convert(schema, side), components, hidesValues) })
  }

  const components = new Components()
  const content = bodyOf(spec, components)?.content ?? {}
  for (const source of ['params', 'query', 'headers', 'cookies'] as const) add(source, spec[source], 'input')
  add('body', spec.body, 'input', Object.keys(content).join(', '))
  for (const [status, schema] of Object.entries(spec.responses ?? {})) add(status, schema, 'output', 'response')

  const json = content['application/json']?.schema
  return {
    method,
    summary: spec.summary,
    description: spec.description,
    flags: (['deprecated', 'hidden'] as const).filter((flag) => spec[flag]),
    tags: [...(spec.tags ?? [])],
    uses: [spec.use ?? []].flat(Infinity).length,
    schemas,
    sample: json && JSON.stringify(sampleOf(json, components), undefined, 2),
  }
}

/** What the app's code threw may quote its source or a secret, so only the framework's own words are passed on. */
function problemOf(error: unknown, app: Inspected): string {
  if (error instanceof ModuleError && error.cause === undefined) return error.message
  const at = app.placeOf(error)
  const file = error instanceof ModuleError ? error.file : undefined
  if (file && !at?.startsWith(file)) return `${file} failed${at ? `, at ${at}` : ''}.`
  return at ? `It failed at ${at}.` : 'It failed.'
}

function samplePath(segments: Segment[]): string {
  const parts = segments.map((segment) => {
    if (typeof segment === 'string') return encodeText(segment)
    return 'rest' in segment ? 'a/b' : `${encodeText(segment.prefix)}1${encodeText(segment.suffix)}`
  })
  return `/${parts.join('/')}`
}
