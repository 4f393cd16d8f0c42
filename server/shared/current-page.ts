/** What `usePage()` gives. */
export interface PageInfo {
  /** As in the address bar: not decoded, and with the app's `base`. */
  path: string
  query: URLSearchParams
  /** The decoded path params, as strings. */
  params: Record<string, string | undefined>
  /** The navigation or form that is on its way. */
  pending: { method: string; url: string; form?: FormData } | undefined
}

export interface NavigateOptions {
  /** Replace the history entry. */
  replace?: boolean
  /** Keep the page's state, the scroll and the focus. */
  keep?: boolean
}

/** How `espalier/page`, which imports no React, reaches the page on show. Whoever renders a page fills it. */
export const currentPage: {
  use?: () => PageInfo | undefined
  /** Whether the page answers a `POST`. */
  posted?: boolean
  /** The router's, where one runs. Each gives false if it ended in a load. */
  navigate?: (url: string, options: NavigateOptions) => Promise<boolean>
  refresh?: () => Promise<boolean>
} = {}
