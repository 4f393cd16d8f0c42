import { currentPage } from '../../shared/current-page.ts'
import { here, withoutHash } from './urls.ts'

// A page may have several entries, for its fragments and the app's own `pushState`, and two pages may have one URL.
// So entries are told apart by the page that they belong to. That is known only in memory, and else is the URL.

const pages = new Map<string | undefined, unknown>()
let shown: unknown
/** Set while the router adds an entry itself. */
let committing: NavigationInterceptOptions | undefined

type Entry = Pick<NavigationHistoryEntry, 'key' | 'url'>

function pageOf({ key, url }: Entry): unknown {
  return pages.get(key) ?? withoutHash(url ?? '')
}

/** Whether an entry belongs to the page on show. */
export function isShown(entry: Entry = navigation.currentEntry!): boolean {
  return pageOf(entry) === shown
}

/** Notes that the current entry's page is the one on show. */
export function markShown(): void {
  shown = pageOf(navigation.currentEntry!)
}

export function watchHistory(onTraverse: () => void): void {
  markShown()
  navigation.addEventListener('currententrychange', ({ navigationType, from }) => {
    if (navigationType === 'traverse') onTraverse()
    else pages.set(navigation.currentEntry!.key, committing ? {} : pageOf(from))
  })
}

/** Takes the `navigate` event of `commit`, if that is what this is. */
export function interceptOwn(event: NavigateEvent): boolean {
  const isOwn = !!committing && event.info === committing
  if (isOwn) event.intercept(committing)
  return isOwn
}

/** Changes the URL and runs `show`. Unless `keep`, the browser then sets the scroll and the focus as it does for a load. */
export async function commit(
  url: string,
  replace?: boolean,
  keep?: boolean,
  show?: () => Promise<void>,
): Promise<void> {
  const after = keep ? 'manual' : 'after-transition'
  const history = replace || url === location.href ? 'replace' : 'push'
  committing = { handler: show, scroll: after, focusReset: after }
  const { committed, finished } = navigation.navigate(url, { history, info: committing })
  committing = undefined
  await Promise.allSettled([committed, finished])
}

/** Loads a URL as a document. */
export function load(url: string, replace?: boolean): void {
  // Going to this page's own fragment would only scroll. A reload also keeps the scroll, but may send a form again.
  if (withoutHash(url) === here() && (url.includes('#') || !currentPage.posted)) {
    history.replaceState(history.state, '', url)
    location.reload()
  } else location[replace ? 'replace' : 'assign'](url)
}
