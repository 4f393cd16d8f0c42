import { currentPage, type NavigateOptions } from '../shared/current-page.ts'

/** Goes to a URL, which may be relative. It rejects a scheme other than http or https. */
export async function navigate(url: string | URL, options: NavigateOptions = {}): Promise<void> {
  const from = here()
  const { href, protocol } = new URL(url, document.baseURI)
  if (!/^https?:$/.test(protocol)) throw new TypeError(`navigate() goes only to http and https URLs, not ${protocol}`)
  location[options.replace ? 'replace' : 'assign'](href)
  if (!href.startsWith(`${from}#`)) await unloaded()
}

/** Fetches this page's data again. */
export async function refresh(): Promise<void> {
  const url = here()
  // A reload would send the form again.
  if (currentPage.posted) location.replace(url)
  else location.reload()
  await unloaded()
}

/** This page's URL, without its fragment. */
function here(): string {
  if (typeof document === 'undefined')
    throw new Error('navigate() and refresh() are for the browser. On the server, return redirect() from a handler.')
  return location.href.split('#')[0]!
}

/** What follows a load must not run before it, where it could cancel it. So it runs only if Back revives this document. */
function unloaded(): Promise<unknown> {
  return new Promise((resolve) => addEventListener('pageshow', ({ persisted }) => persisted && resolve(undefined)))
}
