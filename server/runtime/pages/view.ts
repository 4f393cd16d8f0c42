import type { PageState } from '../../shared/page-state.ts'
import type { RequestEvent } from '../request/event.ts'
import { headersOver, toPairs } from '../request/header-list.ts'
import { toJson } from '../request/json.ts'
import type { Reply } from '../request/reply.ts'
import type { Data, Later } from './data.ts'

/** What a request shows, apart from how it is written. */
export interface View {
  status: number
  /** The handler's own. Staged headers are on the event. */
  headers: Headers
  data: Data
  /** The page's props other than `data`. */
  props: { params: object; form?: object; error?: object }
  /** The data of each layout that is shown, outermost first. */
  layouts: Data[]
}

export function headersOf({ headers }: Reply): Headers {
  return headersOver(headers ? toPairs(headers) : [])
}

/** In the order of `PageState.deferred`. */
export function laterOf({ layouts, data }: View): Later[] {
  const later: Later[] = []
  for (const layout of layouts) later.push(...layout.later)
  return later.concat(data.later)
}

/** What to render with: the same values as the browser will parse from `stateJson`, or a Date would differ between them. */
export function stateOf(view: View, event: RequestEvent, framed: boolean): PageState {
  const props = JSON.parse(toJson(view.props)) as PageState['props']
  if (view.data.json !== undefined) props.data = view.data.read()
  return { props, layouts: view.layouts.map((data) => ({ data: data.read() })), ...restOf(view, event, framed) }
}

/** A `PageState` as JSON. The data is JSON already, and is not gone through again. */
export function stateJson(view: View, event: RequestEvent, framed: boolean): string {
  const { data, props, layouts } = view
  const own = data.json === undefined ? toJson(props) : `{"data":${data.json},${toJson(props).slice(1)}`
  const around = layouts.map(({ json }) => (json === undefined ? '{}' : `{"data":${json}}`))
  return `{"props":${own},"layouts":[${around.join()}],${toJson(restOf(view, event, framed)).slice(1)}`
}

function restOf({ data, layouts }: View, event: RequestEvent, framed: boolean): Omit<PageState, 'props' | 'layouts'> {
  const deferred: PageState['deferred'] = []
  for (let owner = 0; owner <= layouts.length; owner++) {
    for (const { key } of (layouts[owner] ?? data).later) deferred.push([owner, key])
  }
  const { method } = event.exchange
  return {
    params: { ...event.rawParams },
    deferred,
    posted: (method !== 'GET' && method !== 'HEAD') || undefined,
    framed,
  }
}
