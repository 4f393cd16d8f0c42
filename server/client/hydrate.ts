import type { ComponentType, createElement } from 'react'
import type { hydrateRoot } from 'react-dom/client'
import { pageTree, STATE_ID, type PageState } from '../shared/page-tree.ts'

/** Brings a page to life. React comes from the caller, so that it is the app's own copy. */
export function hydrate(
  h: typeof createElement,
  mount: typeof hydrateRoot,
  page: ComponentType,
  layouts: ComponentType[],
): void {
  const state = JSON.parse(document.querySelector(`script#${STATE_ID}`)!.textContent) as PageState
  mount(document, pageTree(h, page, layouts, state))
}
