import { Writable } from 'node:stream'
import type React from 'react'
import type Server from 'react-dom/server'
import { pageTree, STATE_ID, type PageState } from '../../shared/page-tree.ts'
import { REACT_MODULE } from '../../shared/places.ts'
import type { RequestEvent } from '../request/event.ts'
import { whereOf } from '../request/recover.ts'
import { loadDefault, loadModule } from '../table/load.ts'
import type { AppSource } from '../table/source.ts'

const DOCTYPE = /^<!doctype html>/i

/** Renders one page inside its layouts, as a whole document. */
export class PageRenderer {
  readonly #source: AppSource
  readonly #page: string
  readonly #layouts: string[]
  #parts: Promise<unknown[]> | undefined
  #framed: boolean

  constructor(source: AppSource, page: string, layouts: string[]) {
    this.#source = source
    this.#page = page
    this.#layouts = layouts
    this.#framed = layouts.length === 0
  }

  async render(event: RequestEvent, props: Record<string, unknown>): Promise<string> {
    const { load } = this.#source
    const [{ react, server }, page, ...layouts] = (await (this.#parts ??= Promise.all([
      loadModule(load, REACT_MODULE),
      ...[this.#page, ...this.#layouts].map((file) => loadDefault(load, file, 'a React component')),
    ]))) as [{ react: typeof React; server: typeof Server }, React.ComponentType, ...React.ComponentType[]]

    // The server renders from the same JSON as the browser will, or a Date would differ between them.
    const framed = this.#framed
    const json = JSON.stringify({ props, framed } satisfies PageState)
    const html = await toHtml(
      server,
      pageTree(react.createElement, page, layouts, JSON.parse(json) as PageState),
      event,
    )
    if (!framed && !DOCTYPE.test(html)) {
      this.#framed = true
      return this.render(event, props)
    }

    const { head, body } = await this.#source.pageTags(this.#page)
    const state = `<script type="application/json" id="${STATE_ID}">${json.replaceAll('<', '\\u003c')}</script>`
    return insert(insert(html, html.lastIndexOf('</body>'), state + body), html.indexOf('</head>'), head)
  }
}

function insert(html: string, at: number, text: string): string {
  return at === -1 ? html + text : html.slice(0, at) + text + html.slice(at)
}

/** Waits for suspended parts too, so that the status is right and the page is whole without JavaScript. */
function toHtml(server: typeof Server, tree: React.ReactElement, event: RequestEvent): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    const errors: unknown[] = []
    let failed = false
    const sink = new Writable({
      write(chunk: Buffer, _, done) {
        chunks.push(chunk)
        done()
      },
      final(done) {
        // React leaves the fallback of a Suspense boundary whose content threw, and the browser tries again.
        for (const err of errors) event.log.error({ ...whereOf(event), err }, 'Part of a page failed to render')
        resolve(Buffer.concat(chunks).toString())
        done()
      },
    }).on('error', reject)

    const stream = server.renderToPipeableStream(tree, {
      progressiveChunkSize: Infinity,
      onError: (error) => void errors.push(error),
      onShellError(error) {
        failed = true
        reject(error)
      },
      onAllReady: () => failed || stream.pipe(sink),
    })
  })
}
