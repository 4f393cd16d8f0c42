import { create } from './attributes.ts'

let region: HTMLElement | undefined

/** Tells a screen reader which page this is, as a load does. */
export function announce(): void {
  const text = document.title || document.querySelector('h1')?.textContent || location.pathname
  const { ariaNotify } = document as { ariaNotify?: (text: string) => void }
  if (ariaNotify) return ariaNotify.call(document, text)

  region?.remove()
  const style = 'position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)'
  const added = (region = create('div', { ariaLive: 'assertive', style }))
  document.body.append(added)
  // Only a change to a region that the screen reader knows is spoken.
  setTimeout(() => (added.textContent = text), 100)
}
