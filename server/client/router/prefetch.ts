import { attributeOf, isOn, isSelf } from './attributes.ts'
import { request, type Answer } from './request.ts'
import { router } from './state.ts'
import { here, isWithin, withoutHash } from './urls.ts'

const FRESH_MS = 10_000

const fetched = new Map<string, { answer: Promise<Answer>; controller: AbortController; until: number }>()

export function prefetch({ target }: Event): void {
  const link = target instanceof Element && Element.prototype.closest.call(target, 'a[href],area[href]')
  if (!link || !isOn('prefetch', link) || isOn('reload', link)) return
  const url = withoutHash(URL.parse(attributeOf(link, 'href')!, document.baseURI)?.href ?? '')
  if (link.hasAttribute('download') || !isSelf(attributeOf(link, 'target'))) return
  if (url === here() || !isWithin(router.base, url) || fresh(url)) return

  const controller = new AbortController()
  const answer = request(url, controller.signal)
  fetched.get(url)?.controller.abort()
  fetched.set(url, { answer, controller, until: Date.now() + FRESH_MS })
  answer.catch(() => controller.signal.aborted || fetched.delete(url))
}

/** Gives what was fetched for this URL, which then ends with `signal`, and drops all else. */
export function takePrefetched(url = '', signal?: AbortSignal): Promise<Answer> | undefined {
  const taken = fresh(withoutHash(url))
  for (const one of fetched.values()) {
    const abort = (): void => one.controller.abort()
    if (one === taken) signal!.addEventListener('abort', abort)
    else abort()
  }
  fetched.clear()
  return taken?.answer
}

function fresh(url: string): ReturnType<typeof fetched.get> {
  const one = fetched.get(url)
  return one && one.until > Date.now() ? one : undefined
}
