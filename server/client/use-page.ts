import { currentPage, type PageInfo } from '../shared/current-page.ts'

/** The URL of the page on show, in any of its components or its layouts'. It is the same on the server and in the browser. */
export function usePage(): PageInfo {
  const page = currentPage.use?.()
  if (!page) throw new Error('usePage() is for components inside a page or layout. A handler has event.url.')
  return page
}
