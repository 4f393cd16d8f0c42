import { isOn } from './attributes.ts'
import { interceptOwn, isShown } from './history.ts'
import { hasScroll, saveScroll } from './scroll.ts'
import { isRouting, isWithin } from './state.ts'
import { giveWay, go } from './visit.ts'

/** Takes links, Back and Forward. A click that opens another window, or was prevented, never comes here. */
export function onNavigate(event: NavigateEvent): void {
  const { destination, navigationType, sourceElement } = event
  const { url, sameDocument } = destination
  const link = sourceElement?.matches?.(':any-link') && sourceElement
  if (isShown()) saveScroll()
  if (interceptOwn(event) || event.defaultPrevented || event.downloadRequest !== null) return

  if (navigationType === 'traverse' && sameDocument && !isShown(destination)) {
    const handler = async (): Promise<unknown> =>
      isRouting ? go({ url, isHere: true }).catch(console.error) : location.reload()
    const scroll = isRouting && hasScroll(destination) ? 'manual' : 'after-transition'
    return event.intercept({ handler: handler as () => Promise<void>, scroll })
  }
  // The app's own `pushState` and `replaceState` are no navigations.
  if (!isRouting || (sameDocument && !link && navigationType !== 'traverse')) return

  if (link && !sameDocument && event.cancelable && isWithin(url) && !isOn('reload', link)) {
    event.preventDefault()
    go({ url, replace: isOn('replace', link), keep: isOn('keep', link) }).catch(console.error)
  } else giveWay(sameDocument)
}
