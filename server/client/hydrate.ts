import type React from 'react'
import type { hydrateRoot } from 'react-dom/client'
import { currentPage } from '../shared/current-page.ts'
import { isRejection, placePromises, REJECTED_DIGEST, STATE_ID, type PageState } from '../shared/page-state.ts'
import { pageTree, plainDocument, type Components } from '../shared/page-tree.ts'
import { readDeferred, readScript } from './deferred.ts'
import { watchHead } from './head.ts'

/** Brings a page to life. React comes from the caller, so that it is the app's own copy. */
export function hydrate(react: typeof React, mount: typeof hydrateRoot, components: Components): void {
  const state = readScript(STATE_ID) as PageState
  currentPage.posted = state.posted
  readDeferred(placePromises(state))

  const onHydrated = watchHead()
  const tree = pageTree(react, components, state, location)
  function Root(): React.ReactNode {
    react.useLayoutEffect(onHydrated, [])
    return tree
  }

  const root = mount(document, react.createElement(Root), {
    onUncaughtError(error) {
      if (isRejection(error))
        root.render(plainDocument(react, react.createElement('p', { role: 'alert' }, error.message)))
      else reportError(error)
    },
    onCaughtError(error, { componentStack }) {
      if (!isRejection(error)) console.error(error, componentStack)
    },
    onRecoverableError(error) {
      if ((error as { digest?: string }).digest !== REJECTED_DIGEST) reportError(error)
    },
  })
}
