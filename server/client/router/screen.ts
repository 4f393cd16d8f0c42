import type React from 'react'
import { currentPage, type PageInfo } from '../../shared/current-page.ts'
import { placePromises, type PageState } from '../../shared/page-state.ts'
import { pageTree } from '../../shared/page-tree.ts'
import type { LaterLine } from '../../shared/wire.ts'
import { CUT_SHORT } from '../deferred.ts'
import type { Frame, Mounted } from '../hydrate.ts'
import { load, markShown } from './history.ts'
import type { ReadyPage } from './request.ts'

let react: typeof React
let render: Mounted[1]
let root: Mounted[2]
let frame: Frame
let pending: PageInfo['pending']
/** The page's key. The first page has 0. */
let mounts = 0
/** Ends the response of the page on show. */
let response: AbortController | undefined
/** Lets go of whoever waits for the latest render. */
let release: (() => void) | undefined

export function openScreen(given: typeof React, mounted: Mounted): void {
  react = given
  ;[frame, render, root] = mounted
}

/** Only the components that call `usePage()` render again, since all else in the tree is the same element. */
export function setPending(next: PageInfo['pending']): void {
  if (next === pending) return
  pending = next
  const [tree, ...hooks] = frame
  const { props } = tree as React.ReactElement<{ value: PageInfo }>
  render([react.cloneElement(tree, { value: { ...props.value, pending } } as object), ...hooks])
}

/** Renders a page at the current URL, and resolves when it is in the document. */
export function show(page: ReadyPage, keepsState: boolean | undefined, controller: AbortController): Promise<void> {
  const { state, keys, ready } = page
  const [components, applyStyles, lines] = ready
  const previous = response
  response = controller
  pending = undefined
  if (!keepsState) mounts++
  markShown()
  void settleDeferred(state, lines, controller.signal)
  release?.()

  return new Promise((resolve) => {
    release = () => (previous?.abort(), resolve())
    render((frame = [pageTree(react, components, state, location, keys, mounts), applyStyles, release, loadInstead]))
  })
}

function loadInstead(error: unknown): void {
  console.error(error)
  // The entry was made by a script, so a reload is a GET.
  currentPage.posted = false
  load(location.href, true)
}

export function closeScreen(): void {
  response?.abort()
  root.unmount()
}

async function settleDeferred(state: PageState, lines: AsyncGenerator, signal: AbortSignal): Promise<void> {
  const waiting = new Map(placePromises(state).entries())
  try {
    for await (const [index, settled] of lines as AsyncGenerator<LaterLine>) {
      waiting.get(index)!(settled)
      waiting.delete(index)
    }
  } catch {
    // What is missing is rejected below.
  }
  if (!signal.aborted) waiting.forEach((settle) => settle(CUT_SHORT))
}
