const TITLE = 'title:not([itemprop])'
const DESCRIPTION = 'meta[name=description]'

/**
 * React puts every title and description into the head, those that the server left out too. This keeps only the last
 * rendered of each there. Call it before hydration, and its result after.
 */
export function watchHead(): () => void {
  const { head } = document
  const all = (selector: string): Element[] => [...head.querySelectorAll(selector)]
  const sent = all(DESCRIPTION)
  return () => {
    // Hydration has added the layouts' descriptions after the one that won on the server.
    head.append(...sent.filter(({ isConnected }) => isConnected))
    keepLast(() => all(TITLE).reverse())
    keepLast(() => all(DESCRIPTION))
  }
}

function keepLast(oldestFirst: () => Element[]): void {
  // React takes an element from whatever parent it has, so one that waits here can still be unmounted.
  const waiting = new DocumentFragment()
  const tidy = (): void => {
    const elements = oldestFirst()
    if (elements.pop()) waiting.append(...elements)
    else if (waiting.lastChild) document.head.append(waiting.lastChild)
  }
  new MutationObserver(tidy).observe(document.head, { childList: true })
  tidy()
}
