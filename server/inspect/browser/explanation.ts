import type { Explanation } from '../explain.ts'
import { badge, h, type Child } from './dom.ts'
import { fact } from './route.ts'

/** `hasPanel` says that the route's own panel, below, shows the same middleware. */
export function explanationPanel(
  explanation: Explanation | null,
  link: (file: string) => Child,
  hasPanel: boolean,
): Child {
  if (!explanation)
    return h('p', 'soft', 'The app answers every request with a 500 until the problems above are mended.')
  const { outcome, file, params, middleware, detail } = explanation
  const values = Object.entries(params).map(([name, value]) =>
    h('code', '', h('span', 'param', name), ` = ${JSON.stringify(value)}`),
  )
  return [
    h('div', 'line', badge(outcome), file && link(file), values, h('span', 'soft', detail)),
    !hasPanel && fact('Middleware', middleware, 'None'),
  ]
}

export function rivalsPanel(explanation: Explanation | null, link: (file: string) => Child): Child {
  const rivals = explanation?.rejected.map((rival) => h('li', '', link(rival.file), h('p', '', rival.reason))) ?? []
  return rivals.length > 0 && h('div', 'fact', h('h3', '', 'Rejected'), h('ul', 'rivals', rivals))
}
