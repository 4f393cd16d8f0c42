import type { HandlerView, Overview } from '../views.ts'
import { latest } from './api.ts'
import { button, byId, fill, h, type Child } from './dom.ts'
import { explanationPanel, rivalsPanel } from './explanation.ts'
import { followUpdates } from './live.ts'
import { problemsPanel } from './problems.ts'
import { Requests } from './requests.ts'
import { routePanel, scopePanel } from './route.ts'
import { clearResponse, send } from './send.ts'
import { servicesPanel } from './services.ts'
import { Tree } from './tree.ts'

const VIEWS = ['requests', 'routes', 'services']

const [askOverview, askRoute, askExplain] = [latest('overview'), latest('route'), latest('explain')]
const method = byId<HTMLSelectElement>('method')
const url = byId<HTMLInputElement>('url')
const body = byId<HTMLTextAreaElement>('body')
const tree = new Tree((file) => void choose(file))
const requests = new Requests(link)

// The address holds the state, so that it outlasts a reload.
const saved = new URLSearchParams(location.hash.slice(1))
let selected = saved.get('file') ?? undefined
let overview: Overview | undefined
let lastSample = ''

function remember(): void {
  const state = {
    view: VIEWS.find((view) => !byId(view).hidden)!,
    file: selected ?? '',
    method: method.value,
    url: url.value,
  }
  history.replaceState(null, '', `#${new URLSearchParams(Object.entries(state).filter(([, value]) => value))}`)
}

function showView(name: string): void {
  for (const view of VIEWS) {
    byId(view).hidden = view !== name
    byId(`show-${view}`).ariaPressed = String(view === name)
  }
  remember()
}

/** The entries of a route's file, or of its page. */
function routesOf(file: string | undefined): Overview['routes'] {
  const own =
    overview?.routes.find((route) => route.file === file) ?? overview?.routes.find(({ page }) => page && page === file)
  return overview?.routes.filter((route) => route.file === own?.file) ?? []
}

function link(file: string): Child {
  const name = h('code', '', file)
  const show = (): void => {
    showView('routes')
    void select(file)
  }
  return overview?.rows.some((row) => row.file === file) ? button('link', name, show) : name
}

async function select(file: string | undefined): Promise<HandlerView[]> {
  selected = file
  tree.select(file)
  remember()
  return showRoute()
}

async function showRoute(): Promise<HandlerView[]> {
  const routes = routesOf(selected)
  const view = await askRoute([['file', routes[0]?.file ?? '']])
  if (view === undefined) return []
  const panel = byId('route')
  if (view && routes.length > 0) fill(panel, routePanel(routes, view, tryHandler))
  else if (overview?.rows.some(({ file }) => file === selected))
    fill(panel, scopePanel(selected!, overview.routes, link))
  else fill(panel, url.value === '' && h('p', 'hint', 'Choose a file to see its middleware and schemas.'))
  return view?.handlers ?? []
}

/** A choice in the tree also puts a request for that file in the URL box. */
async function choose(file: string): Promise<void> {
  const [first] = await select(file)
  if (first) prepare(first)
}

function prepare(handler: HandlerView): void {
  method.value = handler.method === '*' ? 'GET' : handler.method
  url.value = routesOf(selected).at(-1)?.sample ?? url.value
  // A body that the user wrote stays.
  if (body.value === lastSample) body.value = lastSample = handler.sample ?? ''
  clearResponse()
  void showExplanation(false)
}

function tryHandler(handler: HandlerView): void {
  const typed = url.value
  prepare(handler)
  if (handler.sample) byId<HTMLDetailsElement>('extras').open = true
  if (typed !== '' && byId('explanation').dataset.file === selected) {
    url.value = typed
    void showExplanation(false)
  }
  url.focus()
}

async function showExplanation(selectsWinner: boolean): Promise<void> {
  remember()
  const explanation = await askExplain([
    ['method', method.value],
    ['url', url.value.trim()],
  ])
  if (explanation === undefined) return
  const panel = byId('explanation')
  panel.dataset.file = explanation?.file ?? ''
  const isEmpty = url.value.trim() === ''
  fill(byId('rivals'), !isEmpty && rivalsPanel(explanation, link))
  if (isEmpty) return fill(panel)

  const winner = routesOf(explanation?.file ?? undefined)[0]?.file
  if (selectsWinner && winner !== selected) void select(winner)
  const hasPanel = winner !== undefined && winner === routesOf(selected)[0]?.file
  // A 405 or OPTIONS runs only the middleware that the URL's files share.
  fill(
    panel,
    explanationPanel(
      explanation,
      link,
      hasPanel && explanation?.outcome !== 'method-not-allowed' && method.value !== 'OPTIONS',
    ),
  )
}

async function refresh(): Promise<void> {
  const fresh = await askOverview()
  if (!fresh) return
  // After an edit the names are the same, but the methods may not be.
  tree.show((overview = fresh))
  const { name, routes, services } = fresh
  const failed = services.filter(({ state }) => state === 'failed').length
  document.title = `${name} · Espalier`
  fill(byId('name'), name)
  fill(byId('route-count'), String(routes.length))
  fill(byId('service-count'), String(services.length), failed > 0 && h('span', 'failed', ` ${failed} failed`))
  fill(byId('problems'), problemsPanel(fresh))
  fill(byId('services'), servicesPanel(services))
  await Promise.all([showRoute(), showExplanation(false)])
}

method.value = saved.get('method') ?? 'GET'
url.value = saved.get('url') ?? ''
showView(VIEWS.find((view) => view === saved.get('view')) ?? (selected || url.value ? 'routes' : 'requests'))

for (const view of VIEWS) byId(`show-${view}`).addEventListener('click', () => showView(view))
for (const input of [method, url]) {
  input.addEventListener('input', () => {
    clearResponse()
    void showExplanation(true)
  })
}
byId('request').addEventListener('submit', (event) => {
  event.preventDefault()
  void send(method.value, url.value.trim() || '/', byId<HTMLTextAreaElement>('headers').value, body.value)
})
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || (event.target as Element).matches('input, textarea')) return
  event.preventDefault()
  showView('routes')
  byId('filter').focus()
})

await refresh()
tree.select(selected)
void requests.refresh()
await followUpdates(
  () => void refresh(),
  () => void requests.refresh(),
)
