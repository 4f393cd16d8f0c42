import { STYLES_EVENT } from '../../shared/wire.ts'
import type { Styles } from './state.ts'
import { OFF } from './styles.ts'

/** The part of `import.meta.hot` that is used here. */
interface Hot {
  on(event: string, listener: (ids: string[]) => void): void
  send(event: string, entry: string | undefined): void
}

/**
 * Vite adds a style when its module first runs, and never again. So one that is not wanted is switched off, and stays.
 * Each list starts with the id of the page's entry.
 */
export function devStyles(hot: Hot): Styles {
  return (first) => {
    const listed = new Set(first)
    let current = first
    const apply = (ids: string[]): void => {
      for (const id of (current = ids)) listed.add(id)
      tidy(listed, current)
    }
    // This runs before the paint that would show the next page's styles on this one.
    new MutationObserver(() => tidy(listed, current)).observe(document.head, { childList: true })
    // A save may have changed what the page imports.
    hot.on('vite:afterUpdate', () => hot.send(STYLES_EVENT, current[0]))
    hot.on(STYLES_EVENT, (ids) => {
      for (const id of ids) listed.add(id)
      apply(ids[0] === current[0] ? ids : current)
    })

    return async (ids) => {
      for (const id of ids) listed.add(id)
      return () => apply(ids)
    }
  }
}

/** A style that no page lists was imported lazily, and is left on. */
function tidy(listed: Set<string>, current: string[]): void {
  const all = [...document.querySelectorAll<HTMLStyleElement>('style[data-vite-dev-id]')]
  const idOf = (style: HTMLStyleElement): string => style.dataset.viteDevId!
  for (const style of all) {
    const media = listed.has(idOf(style)) && !current.includes(idOf(style)) ? OFF : ''
    if (style.media !== media) style.media = media
  }
  const wanted = current.flatMap((id) => all.filter((style) => idOf(style) === id))
  const present = all.filter((style) => wanted.includes(style))
  if (present.some((style, index) => style !== wanted[index])) document.head.append(...wanted)
}
