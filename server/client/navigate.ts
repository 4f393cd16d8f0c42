import { currentPage, type NavigateOptions } from '../shared/current-page.ts'
import { here, httpUrl } from './router/urls.ts'

/** Goes to a URL, which may be relative. It rejects a scheme other than http or https. */
export async function navigate(url: string | URL, options: NavigateOptions = {}): Promise<void> {
  refuseServer()
  const href = httpUrl(url, document.baseURI)
  const isFragment = href.startsWith(`${here()}#`)
  if (isFragment || !currentPage.navigate) location[options.replace ? 'replace' : 'assign'](href)
  else if (await currentPage.navigate(href, options)) return
  if (!isFragment) await unloaded()
}

/** Fetches this page's data again. */
export async function refresh(): Promise<void> {
  refuseServer()
  if (currentPage.refresh) {
    if (await currentPage.refresh()) return
  }
  // A reload would send the form again.
  else if (currentPage.posted) location.replace(here())
  else location.reload()
  await unloaded()
}

function refuseServer(): void {
  // Vite's build for the browser knows the first half, and drops the rest.
  if ((import.meta as { env?: { SSR?: boolean } }).env?.SSR !== false && typeof document === 'undefined')
    throw new Error('navigate() and refresh() are for the browser. On the server, return redirect() from a handler.')
}

/** What follows a load must not run before it, where it could cancel it. So it runs only if Back revives this document. */
function unloaded(): Promise<unknown> {
  return new Promise((resolve) => addEventListener('pageshow', ({ persisted }) => persisted && resolve(undefined)))
}
