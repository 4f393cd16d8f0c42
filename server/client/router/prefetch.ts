import { attributeOf, isOn, isSelf } from './attributes.ts'
import { request, type Answer } from './request.ts'
import { isWithin } from './state.ts'
import { here, withoutHash } from './urls.ts'

const FRESH_MS = 10_000

type Fetched = [answer: Promise<Answer>, controller: AbortController, until: number]

const fetched = new Map<string, Fetched>()

export function prefetch({ target }: Event): void {
  const link = target instanceof Element && Element.prototype.closest.call(target, 'a[href],area[href]')
  if (!link || !isOn('prefetch', link) || isOn('reload', link)) return
  const url = withoutHash(URL.parse(attributeOf(link, 'href')!, document.baseURI)?.href ?? '')
  if (link.hasAttribute('download') || !isSelf(attributeOf(link, 'target'))) return
  if (url === here() || !isWithin(url) || fresh(url)) return

  const controller = new AbortController()
  const answer = request(url, controller.signal)
  fetched.get(url)?.[1].abort()
  fetched.set(url, [answer, controller, Date.now() + FRESH_MS])
  answer.catch(() => controller.signal.aborted || fetched.delete(url))
}

/** Gives what was fetched for this URL, which then ends with `signal`, and drops all else. */
export function takePrefetched(url = '', signal?: AbortSignal): Promise<Answer> | undefined {
  const taken = fresh(withoutHash(url))
  for (const [answer, controller] of fetched.values()) {
    if (answer === taken) signal!.addEventListener('abort', () => controller.abort())
    else controller.abort()
  }
  fetched.clear()
  return taken
}

function fresh(url: string): Promise<Answer> | undefined {
  const [answer, , until = 0] = fetched.get(url) ?? []
  return until > Date.now() ? answer : undefined
}
