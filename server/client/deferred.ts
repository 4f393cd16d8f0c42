import { DEFERRED_ID, type Settled } from '../shared/page-state.ts'

/** For a value that its response ended without. */
export const CUT_SHORT: Settled = {
  error: { status: 503, code: 'SERVICE_UNAVAILABLE', message: 'The connection ended before all of the page arrived' },
}

/** Undefined until all of the script has arrived. */
export function readScript(id: string): unknown {
  try {
    return JSON.parse(document.querySelector(`script#${id}`)!.textContent)
  } catch {
    return undefined
  }
}

/** Settles each deferred prop when the document brings its value. */
export function readDeferred(settlers: ((settled: Settled) => void)[]): void {
  const waiting = new Map(settlers.entries())
  const read = (): void => {
    for (const [index, settle] of waiting) {
      const settled = readScript(DEFERRED_ID + index) ?? (document.readyState !== 'loading' && CUT_SHORT)
      if (settled && waiting.delete(index)) settle(settled)
    }
    if (waiting.size === 0) observer.disconnect()
  }
  const observer = new MutationObserver(read)
  observer.observe(document.body, { childList: true })
  document.addEventListener('readystatechange', read)
  read()
  if (waiting.size > 0) finishIfCut()
}

/** React gives up waiting for the server's HTML at `DOMContentLoaded`, which a document that is cut short never has. */
function finishIfCut(): void {
  let isFinished = false
  document.addEventListener('DOMContentLoaded', () => (isFinished = true))
  document.addEventListener('readystatechange', () => {
    if (document.readyState === 'complete' && !isFinished) document.dispatchEvent(new Event('DOMContentLoaded'))
  })
}
