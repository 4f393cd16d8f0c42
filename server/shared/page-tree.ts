import type { ComponentType, createElement, ReactElement, ReactNode } from 'react'

/** The id of the script element that carries a page's state to the browser. */
export const STATE_ID = 'espalier-page'

/** What the server rendered a page with. It is JSON. */
export interface PageState {
  props: Record<string, unknown>
  /** Whether a plain document is around the layouts, because none of them renders `<html>`. */
  framed: boolean
}

/** The element tree of a page. The server and the browser both build it here, so that hydration finds what it expects. */
export function pageTree(
  h: typeof createElement,
  page: ComponentType,
  layouts: ComponentType<{ children?: ReactNode }>[],
  state: PageState,
): ReactElement {
  const tree = layouts.reduceRight<ReactElement>((children, layout) => h(layout, null, children), h(page, state.props))
  if (!state.framed) return tree
  const head = h(
    'head',
    null,
    h('meta', { charSet: 'utf-8' }),
    h('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
  )
  return h('html', null, head, h('body', null, tree))
}
