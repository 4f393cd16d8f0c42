// Browsers restore the scroll on Back wrongly if it moves while the page is fetched or rendered, as it does when the layout
// changes above the view. So it is left to them only for an entry that this document has not shown.

const scrolls = new Map<string, ScrollToOptions>()

/** Call it as the current entry is left, if that is the one on show. */
export function saveScroll(): void {
  if (history.scrollRestoration === 'auto')
    scrolls.set(navigation.currentEntry!.key, { left: scrollX, top: Math.round(scrollY), behavior: 'instant' })
}

export function hasScroll({ key }: NavigationDestination): boolean {
  return scrolls.has(key)
}

/** It waits until just before the paint, since Firefox scrolls to an `autofocus` element until then. */
export function restoreScroll(): void {
  const entry = navigation.currentEntry!
  const saved = scrolls.get(entry.key)
  if (saved) requestAnimationFrame(() => entry === navigation.currentEntry && scrollTo(saved))
}
