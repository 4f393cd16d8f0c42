import type { NavigateOptions } from '../../shared/current-page.ts'
import { announce } from './announce.ts'
import { markAutofocus } from './autofocus.ts'
import { showBytes } from './bytes.ts'
import { commit, isShown, load } from './history.ts'
import { takePrefetched } from './prefetch.ts'
import { request } from './request.ts'
import { setPending, show } from './screen.ts'
import { restoreScroll } from './scroll.ts'
import { isRouting, isWithin } from './state.ts'
import { here, httpUrl, SchemeError, withoutHash } from './urls.ts'

const MAX_REDIRECTS = 20

export interface Visit extends NavigateOptions {
  url: string
  /** Whether the address bar has the URL already: after Back or Forward, and for `refresh()`. */
  isHere?: boolean
  /** A form's fields. */
  form?: FormData
  /** Only a `POST` has one. */
  body?: BodyInit
  /** Sends the form to another URL by a load. */
  resend?(url: string): void
}

/** The destination is being loaded as a document. */
export const LOADED = 1
/** A `POST` was redirected to a page, which is on show. */
export const REDIRECTED = 2

/** How a visit ended, where that leaves its caller something to do. */
export type Ending = typeof LOADED | typeof REDIRECTED | undefined

/** The visit that is on its way. It ends when its answer is about to be shown. */
export let current: Visit | undefined
/** Resolves after the latest visit. */
export let done: Promise<unknown>
let currentController: AbortController

function cancel(): void {
  if (current) currentController.abort()
  current = undefined
}

/** For a navigation that is the browser's. `stays` unless it leaves the document. */
export function giveWay(stays: boolean): void {
  cancel()
  void takePrefetched()
  if (stays) setTimeout(settle)
}

/** Rejects where it ends with nothing to show, and a load would not help. */
export function go(visit: Visit): Promise<Ending> {
  const { url, form, body } = visit
  cancel()
  current = visit
  const controller = (currentController = new AbortController())
  setPending({ method: body ? 'POST' : 'GET', url, form })
  const ending = follow(visit, controller)
  done = ending
    .catch(() => {})
    .then((how) => {
      const wasOvertaken = controller.signal.aborted
      if (current === visit) cancel()
      if (how !== LOADED && !visit.isHere && !wasOvertaken) settle()
      else if (!current && isRouting) setPending(undefined)
    })
  return ending
}

/** Once nothing is on its way. A Back that was overtaken may have left the address bar on another page. */
export function settle(): void {
  if (current || !isRouting) return
  if (isShown()) setPending(undefined)
  else go({ url: location.href, isHere: true }).catch(console.error)
}

async function follow(visit: Visit, controller: AbortController): Promise<Ending> {
  const { signal } = controller
  let { url, body, keep, isHere } = visit
  const replace = visit.replace || isHere
  let prefetched = takePrefetched(visit.form || isHere ? '' : url, signal)
  const byLoad = (): Ending => (load(url, replace), LOADED)

  try {
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      if (!isWithin(url)) return body ? (visit.resend!(url), LOADED) : byLoad()
      // A POST is left to finish, as it may be halfway through a change.
      const answer = await (prefetched ?? request(url, body ? undefined : signal, body))
      const blob = 'response' in answer && (await answer.response.blob())
      prefetched = undefined
      if (body) void takePrefetched()
      if (signal.aborted) return
      url = answer.url ?? url
      if (answer.url) body = undefined

      if ('location' in answer) {
        const from = url
        url = httpUrl(answer.location, from)
        if (!url.includes('#')) url += new URL(from).hash
        if (answer.status < 307) body = undefined
        // A refresh that ends on another page has nothing to keep.
        if (isHere && withoutHash(url) !== here()) keep = false
        continue
      }
      if ('load' in answer) return byLoad()
      if ('response' in answer) {
        await showBytes(answer.response, blob as Blob, url, replace)
        return
      }

      const { title } = document
      const render = (): Promise<void> =>
        show(answer, keep || !!answer.state.props.form, controller).then(markAutofocus)
      current = undefined
      await (isHere && !hops ? render() : commit(url, replace, keep, render))
      if (isHere && !hops && !keep) restoreScroll()
      // The browser has scrolled to the top since React focused an `autoFocus` element.
      if (!keep && !isHere && !location.hash)
        document.querySelector('body :focus')?.scrollIntoView({ block: 'nearest' })
      if (!keep || title !== document.title) announce()
      return visit.body && !body ? REDIRECTED : undefined
    }
    throw new Error(`Too many redirects, the last to ${url}`)
  } catch (error) {
    if (signal.aborted) return
    // The browser has its own page for a network that is down, but that would lose what was typed.
    // A POST that has been redirected is done, and the user must not be told to send it again.
    if ((visit.form && body === visit.body) || (isHere && keep) || error instanceof SchemeError) throw error
    return byLoad()
  }
}
