import type React from 'react'
import type { ComponentType, Context, ReactElement, ReactNode } from 'react'
import { currentPage, type PageInfo } from './current-page.ts'
import type { PageState } from './page-state.ts'

/** A page and the layouts above it, outermost first. */
export interface Components {
  page: ComponentType
  layouts: ComponentType<{ data: unknown; params: object; children?: ReactNode }>[]
}

let context: Context<PageInfo | undefined> | undefined

/** The element tree of a page. The server and the browser both build it here, so that hydration finds what it expects. */
export function pageTree(
  react: typeof React,
  { page, layouts }: Components,
  state: PageState,
  { pathname, search }: { pathname: string; search: string },
  layoutKeys?: string[],
  pageKey = 0,
): ReactElement {
  const h = react.createElement
  const { params } = state
  const tree = state.layouts.reduceRight<ReactElement>(
    (children, { data }, index) => h(layouts[index]!, { data, params, key: layoutKeys?.[index] }, children),
    h(page, { ...state.props, key: pageKey }),
  )
  context ??= react.createContext<PageInfo | undefined>(undefined)
  const use = (): PageInfo | undefined => react.useContext(context!)
  currentPage.use = use
  const value = { path: pathname, query: new URLSearchParams(search), params, pending: undefined }
  return h(context, { value }, state.framed ? plainDocument(react, tree) : tree)
}

export function plainDocument({ createElement: h }: typeof React, content: ReactNode): ReactElement {
  const head = h(
    'head',
    null,
    h('meta', { charSet: 'utf-8' }),
    h('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
  )
  return h('html', null, head, h('body', null, content))
}
