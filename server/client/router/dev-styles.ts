import type { Styles } from './state.ts'
import { OFF } from './styles.ts'

/** Vite adds a style when its module first runs, and never again. So one that is not wanted is switched off, and stays. */
export const devStyles: Styles = (first) => {
  const listed = new Set(first)
  let current = first

  const tidy = (): void => {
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
  // This runs before the paint that would show the next page's styles on this one.
  new MutationObserver(tidy).observe(document.head, { childList: true })

  return async (ids) => {
    for (const id of ids) listed.add(id)
    return () => {
      current = ids
      tidy()
    }
  }
}
