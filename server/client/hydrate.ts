import type React from 'react'
import type { hydrateRoot } from 'react-dom/client'
import { currentPage } from '../shared/current-page.ts'
import { isRejection, placePromises, REJECTED_DIGEST, STATE_ID, type PageState } from '../shared/page-state.ts'
import { pageTree, plainDocument, type Components } from '../shared/page-tree.ts'
import type { RouterStart } from '../shared/wire.ts'
import { readDeferred, readScript } from './deferred.ts'
import { watchHead } from './head.ts'

/** What the root renders. */
export type Frame = [tree: React.ReactElement, ...Hooks]

type Hooks = [
  /** Runs as the document changes, before any component's layout effect. */
  onChange: () => void,
  /** Runs after those. */
  onShown: () => void,
  /** Runs if an error that no boundary catches has emptied the document. */
  onFailure: (error: unknown) => void,
]

export type Mounted = [first: Frame, render: (frame: Frame) => void, root: { unmount(): void }]

/** Brings a page to life. React comes from the caller, so that it is the app's own copy. */
export function hydrate(
  react: typeof React,
  mount: typeof hydrateRoot,
  components: Components,
  onHydrated?: (start: RouterStart | undefined) => void,
): Mounted {
  const h = react.createElement
  const state = readScript(STATE_ID) as PageState & { router?: RouterStart }
  currentPage.posted = state.posted
  readDeferred(placePromises(state))

  function Root({ children: [tree, onChange, onShown] }: { children: Frame }): React.ReactNode {
    react.useInsertionEffect(onChange, [onChange])
    react.useLayoutEffect(onShown, [onShown])
    return tree
  }
  let frame: Frame = [
    pageTree(react, components, state, location, state.router?.keys),
    () => onHydrated?.(state.router),
    watchHead(),
    (error) => reportError(error),
  ]
  const render = (next: Frame): void => root.render(h(Root, { children: (frame = next) }))

  const root = mount(document, h(Root, { children: frame }), {
    onUncaughtError(error) {
      const [, onChange, onShown, onFailure] = frame
      if (!isRejection(error)) return onFailure(error)
      render([plainDocument(react, h('p', { role: 'alert' }, error.message)), onChange, onShown, onFailure])
    },
    onCaughtError(error, { componentStack }) {
      if (!isRejection(error)) console.error(error, componentStack)
    },
    onRecoverableError(error) {
      if ((error as { digest?: string }).digest !== REJECTED_DIGEST) reportError(error)
    },
  })
  return [frame, render, root]
}
