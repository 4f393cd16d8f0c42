import { Writable } from 'node:stream'
import type { ReactElement } from 'react'
import type Server from 'react-dom/server'
import { isRejection, REJECTED_DIGEST } from '../../shared/page-state.ts'
import type { RequestEvent } from '../request/event.ts'
import { whereOf } from '../request/recover.ts'
import type { Maybe } from '../request/maybe.ts'

/** The end of React's mark for a Suspense boundary that it could not finish. A search that starts with `<` is slow in HTML. */
const UNFINISHED = '$!-->'
/** How long a render may go on once its request has timed out or its client has left. */
const LAST_CHANCE_MS = 250

/** A render whose shell is ready. */
export interface Rendering {
  shell: string
  /** Passes on each further piece. A piece is whole, so other tags may go between two. */
  rest(write: (html: string) => void): Promise<void>
  abort(): void
}

/** Waits for suspended parts too, so that the status is right and the page is whole without JavaScript. */
export function renderWhole(
  server: typeof Server,
  tree: ReactElement,
  event: RequestEvent,
  nonce?: string,
): Maybe<string> {
  try {
    // Much the quicker way, but it neither waits nor tells what a boundary caught.
    const html = server.renderToString(tree)
    if (!html.includes(UNFINISHED)) return html.startsWith('<html') ? `<!DOCTYPE html>${html}` : html
  } catch {
    // Something suspended outside a boundary, or failed and will again.
  }
  return renderStream(server, tree, event, nonce, 'onAllReady').then(async (rendering) => {
    let html = rendering.shell
    await rendering.rest((piece) => (html += piece))
    return html
  })
}

export function renderStream(
  server: typeof Server,
  tree: ReactElement,
  event: RequestEvent,
  nonce: string | undefined,
  ready: 'onShellReady' | 'onAllReady' = 'onShellReady',
): Promise<Rendering> {
  return new Promise((resolve, reject) => {
    const { signal } = event
    let state: 'shell' | 'sending' | 'over' = 'shell'
    let hasFailed = false
    const errors: unknown[] = []
    // React leaves the fallback of a Suspense boundary whose content threw, and the browser tries again.
    const logErrors = (): void => {
      if (errors.length > 0) event.standIn?.spoil()
      for (const err of errors.splice(0)) event.log.error({ ...whereOf(event), err }, 'Part of a page failed to render')
    }
    const end = (): void => {
      state = 'over'
      signal.removeEventListener('abort', abortSoon)
    }
    const abort = (): void => {
      if (state === 'over') return
      end()
      stream.abort(signal.reason)
    }
    const abortSoon = (): void => void setTimeout(abort, LAST_CHANCE_MS).unref()

    const stream = server.renderToPipeableStream(tree, {
      nonce,
      // Otherwise a large part that is ready would be put in its place by a script.
      progressiveChunkSize: Infinity,
      onError(error) {
        if (isRejection(error)) return REJECTED_DIGEST
        if (state !== 'over') errors.push(error)
        if (state === 'sending') logErrors()
        return undefined
      },
      onShellError(error) {
        errors.length = 0
        end()
        hasFailed = true
        reject(error)
      },
      // React may call this in the middle of its work, when the head is not yet put together.
      [ready]: () => queueMicrotask(start),
    })
    function start(): void {
      if (hasFailed) return
      if (state === 'shell') state = 'sending'
      logErrors()
      const pieces = new Pieces()
      pieces.on('error', reject).on('close', end)
      stream.pipe(pieces)
      resolve({ shell: pieces.take(), rest: (write) => pieces.forward(write), abort })
    }
    if (signal.aborted) abortSoon()
    else signal.addEventListener('abort', abortSoon)
  })
}

/** Joins what React writes in one go. It never asks React to pause, so each piece ends between two elements. */
class Pieces extends Writable {
  #chunks: Buffer[] = []
  #write: ((html: string) => void) | undefined
  readonly #closed = new Promise((resolve) => this.once('close', resolve))

  constructor() {
    super({ highWaterMark: Number.MAX_SAFE_INTEGER })
  }

  override _write(chunk: Buffer, _: string, done: () => void): void {
    if (this.#chunks.push(chunk) === 1) queueMicrotask(() => this.#flush())
    done()
  }

  take(): string {
    return Buffer.concat(this.#chunks.splice(0)).toString()
  }

  async forward(write: (html: string) => void): Promise<void> {
    this.#write = write
    this.#flush()
    await this.#closed
    this.#flush()
  }

  #flush(): void {
    if (this.#write && this.#chunks.length > 0) this.#write(this.take())
  }
}
