import { parentOf, withoutExtension } from '../manifest/names.ts'
import type { RouteTable } from '../runtime/table/table.ts'
import { innermostMiddleware, middlewareAbove } from './app-types.ts'
import { literal, NOTICE } from './source.ts'
import { moduleType, paramsType, partsOf, TYPES } from './type-source.ts'

type TypeFile = [name: string, text: string]

const EVENTS = `export type RouteEvent = App.RouteEvent<Locals, Params>
export type MiddlewareEvent = App.MiddlewareEvent<Locals, Params>
`
const ERROR_TYPES = `export type ErrorEvent = App.ErrorEvent<Locals, Params>
export type ErrorHandler = App.ErrorHandler<Locals, Params>
`

/** The `$name.d.ts` of each file in the routes and middleware folders. */
export function* fileTypes(table: RouteTable): Generator<TypeFile> {
  const paramsOf = (file: string): string => paramsType(file.includes('[') ? partsOf(table, file) : [])

  for (const [file, above] of middlewareAbove(table)) {
    const params = table.middleware.includes(file) ? 'App.RawParams' : paramsOf(file)
    yield serverFile(file, params, localsType('Below', above), EVENTS)
  }

  for (const [dir, { error, errorPage, layout, layoutData }] of Object.entries(table.scopes)) {
    if (layout) {
      // The component and its data file have one name, and so one file of types.
      const props = `export type LayoutProps = App.LayoutProps<Params${dataType(layout, layoutData)}> & { children: import('react').ReactNode }\n`
      const locals = localsType('Below', innermostMiddleware(table, dir))
      yield serverFile(layout, paramsOf(layout), locals, EVENTS + props)
    }
    if (errorPage) yield pageFile(errorPage, 'ErrorPageProps', `Partial<${paramsOf(errorPage)}>`, error)
    if (!error) continue
    const locals = localsType('OnError', innermostMiddleware(table, dir))
    yield serverFile(error, `Partial<${paramsOf(error)}>`, locals, ERROR_TYPES)
  }

  for (const { kind, file, page, method = 'GET' } of table.routes) {
    if (page && method === 'GET') yield pageFile(page, 'PageProps', paramsOf(page), file === page ? undefined : file)
    if (file === page) continue
    const locals = localsType('Below', innermostMiddleware(table, parentOf(file)))
    yield serverFile(file, paramsOf(file), locals, EVENTS, kind === 'fallback' ? 404 : 200)
  }
}

function localsType(view: 'Below' | 'OnError', middleware: string | undefined): string {
  return middleware === undefined ? '{}' : `App.${view}[${literal(middleware)}]`
}

function serverFile(file: string, params: string, locals: string, types: string, status = 200): TypeFile {
  return typeFile(
    file,
    `export type Params = ${params}
export type Locals = ${locals}
${types}export declare const route: App.FileRoute<Locals, Params, ${status}>
export declare const middleware: App.FileMiddleware<Locals, Params>
`,
  )
}

function pageFile(page: string, props: string, params: string, dataFile: string | undefined): TypeFile {
  return typeFile(
    page,
    `export type Params = ${params}\nexport type PageProps = App.${props}<Params${dataType(page, dataFile)}>\n`,
  )
}

/** The second argument of a component's props type, if it has a data file. */
function dataType(component: string, dataFile: string | undefined): string {
  return dataFile === undefined ? '' : `, ${moduleType(dataFile, depthOf(mirrored(component)))}`
}

function typeFile(file: string, body: string): TypeFile {
  const place = mirrored(file)
  const dir = parentOf(place)
  return [
    `${TYPES}/${dir}/$${withoutExtension(place.slice(dir.length + 1))}.d.ts`,
    `${NOTICE}\nimport type * as App from '${'../'.repeat(depthOf(place))}_app.js'\n${body}`,
  ]
}

/** The types of a folder above the app's own must not be written above `.espalier/`. */
function mirrored(file: string): string {
  return file.replace(/^(?:\.\.\/)+/, '_outside/')
}

function depthOf(file: string): number {
  return file.split('/').length - 1
}
