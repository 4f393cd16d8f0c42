import type { AppEvent } from 'espalier'
import { href } from 'espalier/page'

/** Where to send a visitor who is signed out. Only a page can be returned to: a redirect cannot send a form again. */
export function signInUrl({ req, url }: AppEvent) {
  const here = url.pathname + url.search
  const isPage = req.method === 'GET' && req.headers.get('accept')?.includes('text/html')
  return href('/sign-in', { query: { next: isPage && here !== href('/notes') ? here : undefined } })
}

/** Where to go once signed in. Anyone can write `?next=` into a link, so it counts only if it stays within the app. */
export function wayBack({ url }: AppEvent) {
  const next = url.searchParams.get('next')
  if (!next || !URL.canParse(next, url.origin)) return href('/notes')
  const target = new URL(next, url.origin)
  // A browser reads a path that starts with `//` as another host, and a proxy may read `..%2F` as a step up.
  const isWithin = target.href.startsWith(url.origin + href('/')) && !/\/\/|%2f|%5c/i.test(target.pathname)
  return isWithin ? target.pathname + target.search + target.hash : href('/notes')
}
