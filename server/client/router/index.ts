import type React from 'react'
import type { hydrateRoot } from 'react-dom/client'
import { currentPage } from '../../shared/current-page.ts'
import type { Components } from '../../shared/page-tree.ts'
import { NO_ROUTER, POLICY_METRIC } from '../../shared/wire.ts'
import { hydrate } from '../hydrate.ts'
import { onSubmit } from './forms.ts'
import { watchHistory } from './history.ts'
import { onNavigate } from './links.ts'
import { prefetch } from './prefetch.ts'
import { openScreen } from './screen.ts'
import { hasStarted, isRouting, markStarted, turnOn, type ImportEntry, type Styles } from './state.ts'
import { current, done, giveWay, go, LOADED, settle } from './visit.ts'

export { refresh } from '../navigate.ts'
export { devStyles } from './dev-styles.ts'
export { linkedStyles } from './styles.ts'

/** Every page's entry calls this. For the first, it hydrates the document, starts the router and gives true. */
export function start(
  react: typeof React,
  mount: typeof hydrateRoot,
  components: Components,
  styles: Styles,
  importEntry: ImportEntry,
): boolean {
  if (hasStarted) return false
  markStarted()
  // Until the page is hydrated, links and forms are the browser's.
  const mounted = hydrate(react, mount, components, (given) => {
    const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
    const policy = load?.serverTiming?.find(({ name }) => name === POLICY_METRIC)?.description
    if (!given || policy === NO_ROUTER || isRouting !== undefined || !isSupported()) return
    const token = policy ? `${given.token}.${policy}` : given.token
    turnOn(token, given.base, styles(given.styles), importEntry)
    openScreen(react, mounted)
    listen()
  })
  return true
}

function isSupported(): boolean {
  // A document with an opaque origin has the API, and no entries.
  return !!globalThis.navigation?.currentEntry && 'sourceElement' in (globalThis.NavigateEvent?.prototype ?? {})
}

function listen(): void {
  // Back takes effect some time after its `navigate` event. What began meanwhile was meant for the entry that is left.
  watchHistory(() => giveWay(true))
  navigation.addEventListener('navigate', onNavigate)
  // Added anew for each event, so that it comes after all of the app's listeners, any of which may prevent it.
  addEventListener(
    'submit',
    () => (removeEventListener('submit', onSubmit), addEventListener('submit', onSubmit)),
    true,
  )
  for (const type of ['pointerover', 'focusin', 'touchstart'])
    addEventListener(type, (event) => current || prefetch(event), { passive: true })
  // Back may revive this document at another of its entries.
  addEventListener('pageshow', settle)

  currentPage.navigate = async (url, { replace, keep }) => (await go({ url, replace, keep })) !== LOADED
  currentPage.refresh = async () => {
    // A page that polls must not cancel the user's click or form.
    const isRefresh = (): unknown => current?.isHere && current.keep
    while (current && !isRefresh()) await done
    if (!isRouting || (await go({ url: location.href, isHere: true, keep: true })) === LOADED) return false
    if (isRefresh()) await done
    return true
  }
}
