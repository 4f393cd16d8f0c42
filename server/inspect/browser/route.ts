import type { HandlerView, RouteSummary, RouteView } from '../views.ts'
import { badge, button, h, marked, withParams, type Child } from './dom.ts'

/** One file: its URLs, what wraps it, and each handler's schemas. */
export function routePanel(routes: RouteSummary[], view: RouteView, onTry: (handler: HandlerView) => void): Child {
  const { kind, file, page } = routes[0]!
  const files = page && page !== file ? `${file} + ${page}` : file
  return [
    h(
      'div',
      '',
      routes.map(({ path }) => h('h2', '', withParams(path))),
      h('p', 'line', kind !== 'route' && badge(kind), h('code', 'soft', files)),
    ),
    view.problems.map((problem) => h('p', 'problem', problem, ' Send a request to see the whole error.')),
    h(
      'div',
      'facts',
      fact('Middleware', view.middleware, 'None'),
      fact('Error handlers', view.errorHandlers, 'None, so errors are sent as JSON'),
      page &&
        fact(
          'Layouts',
          view.layouts.map(({ file, data }) => (data ? `${file} + ${data.replace(/.*\//, '')}` : file)),
          'None',
        ),
    ),
    view.handlers.map((handler) => handlerCard(handler, onTry)),
  ]
}

/** A special file, with the routes in its folder and below. */
export function scopePanel(file: string, routes: RouteSummary[], link: (file: string) => Child): Child {
  const folder = file.replace(/[^/]*$/, '')
  const inside = routes.filter((route) => route.file.startsWith(folder))
  const rows = inside.map((route) =>
    h('tr', '', h('td', '', h('code', '', withParams(route.path))), h('td', '', link(route.file))),
  )
  return [
    h(
      'div',
      '',
      h('h2', '', withParams(file)),
      h('p', 'soft', `Its folder holds ${inside.length} of the app's ${routes.length} routes.`),
    ),
    h(
      'div',
      'card',
      h('table', '', h('thead', '', h('tr', '', h('th', '', 'Path'), h('th', '', 'File'))), h('tbody', '', rows)),
    ),
  ]
}

export function fact(title: string, files: string[], otherwise: string): HTMLElement {
  const chain = h(
    'ol',
    'chain',
    files.map((file) => h('li', '', h('code', '', file))),
  )
  return h('div', 'fact', h('h3', '', title), files.length > 0 ? chain : h('span', 'soft', otherwise))
}

function handlerCard(handler: HandlerView, onTry: (handler: HandlerView) => void): HTMLElement {
  const { method, summary, description, flags, tags, uses, schemas } = handler
  const notes = [uses > 0 && `${uses} more middleware in use`, schemas.length === 0 && 'No schemas']
  const blocks = schemas.map(({ title, note, text }) =>
    h('div', '', h('h3', '', title, h('span', '', note)), h('pre', '', marked(text, /( {2}\/\/ .*)/, 'soft'))),
  )
  return h(
    'article',
    'card handler',
    h(
      'div',
      'line',
      badge(method),
      summary && h('strong', '', summary),
      tags.map((tag) => badge(tag, 'plain')),
      flags.map((flag) => badge(flag, 'warm')),
      h('span', 'soft', notes.filter(Boolean).join(' · ')),
      button('try', 'Try it', () => onTry(handler)),
    ),
    description && h('p', 'soft', description),
    h('div', 'schemas', blocks),
  )
}
