import type React from 'react'
import { currentPage, type PageInfo } from '../../shared/current-page.ts'
import { placePromises } from '../../shared/page-state.ts'
import { pageTree } from '../../shared/page-tree.ts'
import type { LaterLine } from '../../shared/wire.ts'
import { CUT_SHORT } from '../deferred.ts'
import type { Frame, Mounted } from '../hydrate.ts'
import { load, markShown } from './history.ts'
import type { ReadyPage } from './request.ts'

let react: typeof React
let mounted: Mounted
let frame: Frame
let pending: PageInfo['pending']
/** The page's key. The first page has 0. */
let mounts = 0
/** Ends the response of the page on show. */
let response: AbortController | undefined
/** Lets go of whoever waits for the latest render. */
let release: (() => void) | undefined

export function openScreen(given: typeof React, root: Mounted): void {
  react = given
  mounted = root
  frame = root.frame
}

/** Only the components that call `usePage()` render again, since all else in the tree is the same element. */
export function setPending(next: PageInfo['pending']): void {
  if (next === pending) return
  pending = next
  const tree = frame.tree as React.ReactElement<{ value: PageInfo }>
  mounted.render({ ...frame, tree: react.cloneElement(tree, { value: { ...tree.props.value, pending } }) })
}

/** Renders a page at the current URL, and resolves when it is in the document. */
export function show(page: ReadyPage, keepsState: boolean | undefined, controller: AbortController): Promise<void> {
  const { state, components, keys } = page
  const previous = response
  response = controller
  pending = undefined
  if (!keepsState) mounts++
  markShown()
  void settleDeferred(page, controller.signal)
  release?.()

  return new Promise((resolve) => {
    release = () => (previous?.abort(), resolve())
    mounted.render(
      (frame = {
        tree: pageTree(react, components, state, location, keys, mounts),
        onChange: page.applyStyles,
        onShown: release,
        onFailure(error) {
          console.error(error)
          // The entry was made by a script, so a reload is a GET.
          currentPage.posted = false
          load(location.href, true)
        },
      }),
    )
  })
}

export function closeScreen(): void {
  response?.abort()
  mounted.unmount()
}

async function settleDeferred({ state, lines }: ReadyPage, signal: AbortSignal): Promise<void> {
  const waiting = new Map(placePromises(state).entries())
  try {
    for await (const [index, settled] of lines as AsyncGenerator<LaterLine>) {
      waiting.get(index)!(settled)
      waiting.delete(index)
    }
  } catch {
    // What is missing is rejected below.
  }
  if (!signal.aborted) for (const settle of waiting.values()) settle(CUT_SHORT)
}
