import type { ReactElement } from 'react'
import { isRejection, placePromises, type Settled } from '../../shared/page-state.ts'
import { pageTree } from '../../shared/page-tree.ts'
import type { Answer, Content } from '../request/answer.ts'
import type { RequestEvent } from '../request/event.ts'
import { adopt, report } from '../request/recover.ts'
import { reply } from '../request/reply.ts'
import { pathOfTarget } from '../request/target.ts'
import { toAnswer } from '../request/to-answer.ts'
import type { PageTags } from '../table/source.ts'
import { limitTime, NO_DATA, type Later } from './data.ts'
import { streamedDocument, wholeDocument, type Additions } from './document.ts'
import { after, attempt, type Maybe } from '../request/maybe.ts'
import { pageLines, WIRE_CONTENT_TYPE } from './navigation/lines.ts'
import { goesInPlace, keysOf, routerStart, tagsFor } from './navigation/start.ts'
import type { LoadedPage, Page } from './page.ts'
import { policyOf, type Policy } from './policy.ts'
import { renderStream, renderWhole } from './react.ts'
import { laterOf, stateJson, stateOf, type View } from './view.ts'

/** Under Vitest, no code is built for a browser. */
const NO_ASSETS = { entry: '', preloads: [], styles: [] }

/** Writes a view as a document, or for the router as lines. Where a layout is to blame for a failure, it throws a `LayoutFailure`. */
export function toHtml(page: Page, view: View, event: RequestEvent): Maybe<Answer> {
  return after(page.load(), (loaded) =>
    after(new Render(page, loaded, view, event).run(), (content) => {
      const { headers, status } = view
      // nginx would otherwise hold the shell back until its buffer is full.
      if (typeof content !== 'string') headers.set('x-accel-buffering', 'no')
      return toAnswer(reply(status, content, headers), event, status)
    }),
  )
}

class Render {
  readonly #page: Page
  readonly #loaded: LoadedPage
  readonly #view: View
  readonly #event: RequestEvent
  readonly #later: Later[]
  readonly #policy: Policy

  constructor(page: Page, loaded: LoadedPage, view: View, event: RequestEvent) {
    this.#page = page
    this.#loaded = loaded
    this.#view = view
    this.#event = event
    this.#later = laterOf(view)
    this.#policy = policyOf(view.headers, event)
  }

  run(): Maybe<Content> {
    const [page, view, event] = [this.#page, this.#view, this.#event]
    const isInPlace = page.build !== undefined && this.#loaded.hydrates && goesInPlace(page, view, event)
    view.headers.set('content-type', isInPlace ? WIRE_CONTENT_TYPE : 'text/html; charset=utf-8')
    // Even where such a page is sent whole, it may hold a rejection.
    if (this.#later.length > 0) event.standIn?.spoil()
    if (isInPlace) return this.#lines()
    if (this.#later.length === 0) return this.#whole()
    if (!this.#loaded.hydrates) return this.#withoutScripts()
    const stopClock = limitTime(this.#later, this.#event)
    if (!this.#policy.allowsInline) return Promise.all(this.#later.map(({ done }) => done)).then(() => this.#whole())
    return this.#streamed(stopClock).catch((thrown: unknown) => {
      stopClock()
      throw thrown
    })
  }

  #lines(): Maybe<Content> {
    const [page, view, event] = [this.#page, this.#view, this.#event]
    return after(page.framed[view.layouts.length] ?? this.#findFrame(), (framed) =>
      after(page.tags(), ({ assets = NO_ASSETS }) =>
        pageLines(stateJson(view, event, framed), { ...assets, keys: keysOf(page, view, event) }, this.#later, event),
      ),
    )
  }

  /** Renders a page that has not been rendered yet. If that throws, it will in the browser too, which then loads it. */
  async #findFrame(): Promise<boolean> {
    const stopClock = this.#later.length > 0 ? limitTime(this.#later, this.#event) : undefined
    try {
      const rendering = await renderStream(this.#loaded.server, this.#tree(this.#view, false), this.#event, undefined)
      rendering.abort()
      return this.#lacksFrame(rendering.shell)
    } catch {
      return false
    } finally {
      stopClock?.()
    }
  }

  /** No browser code could show a rejection, so the first is the request's error. */
  async #withoutScripts(): Promise<string> {
    await Promise.all(
      this.#later.map(async (one) => {
        await one.done
        if (one.error) throw this.#failureOf(one)
      }),
    )
    return this.#whole()
  }

  #whole(): Maybe<string> {
    const framed = this.#isFramed
    const state = stateJson(this.#view, this.#event, framed)
    const { server, hydrates } = this.#loaded
    const rendered = attempt(
      () => renderWhole(server, this.#tree(this.#view, framed), this.#event, this.#policy.scriptNonce),
      (thrown) => this.#blame(thrown),
    )
    return after(rendered, (html) => {
      if (!framed && this.#lacksFrame(html)) return this.#whole()
      return after(this.#page.tags(), (tags) =>
        wholeDocument(html, this.#additions(tags, hydrates ? state : undefined)),
      )
    })
  }

  async #streamed(stopClock: () => void): Promise<Content> {
    const tags = await this.#page.tags()
    const framed = this.#isFramed
    const state = stateJson(this.#view, this.#event, framed)
    const policy = this.#policy
    const rendering = await renderStream(
      this.#loaded.server,
      this.#tree(this.#view, framed),
      this.#event,
      policy.scriptNonce,
    ).catch((thrown: unknown) => this.#blame(thrown))
    if (framed || !this.#lacksFrame(rendering.shell))
      return streamedDocument(rendering, this.#additions(tags, state), stopClock)
    rendering.abort()
    return this.#streamed(stopClock)
  }

  #additions(tags: PageTags, json: string | undefined): Additions {
    const start = json && routerStart(this.#page, this.#view, tags, this.#event)
    const state = start ? `{"router":${JSON.stringify(start)},${json.slice(1)}` : json
    return { tags: tagsFor(this.#page, tags, this.#event), policy: this.#policy, state, later: this.#later }
  }

  get #isFramed(): boolean {
    return this.#page.framed[this.#view.layouts.length] ?? false
  }

  /** Whether the layouts render no `<html>`, which is noted for the next time. */
  #lacksFrame(html: string): boolean {
    return (this.#page.framed[this.#view.layouts.length] = !html.startsWith('<!DOCTYPE'))
  }

  #tree(view: View, framed: boolean, components = this.#loaded): ReactElement {
    const state = stateOf(view, this.#event, framed)
    for (const [index, settle] of placePromises(state).entries()) {
      const { json: known, done } = this.#later[index]!
      void after(known ?? done, (settled) => settle(JSON.parse(settled) as Settled))
    }
    const { target } = this.#event.exchange
    const search = /\?[^#]*/.exec(target)?.[0] ?? ''
    return pageTree(components.react, components, state, { pathname: pathOfTarget(target), search })
  }

  /** React does not say which component threw, so the layouts are rendered again without the page, one more each time. */
  async #blame(thrown: unknown): Promise<never> {
    const event = this.#event
    if (event.signal.aborted && thrown === event.signal.reason) throw thrown
    const rejected =
      isRejection(thrown) &&
      this.#later.find(({ error }) => error?.code === thrown.code && error.message === thrown.message)
    const empty = { ...this.#loaded, page: () => null }
    for (let count = 1; count <= this.#view.layouts.length; count++) {
      const view = { ...this.#view, data: NO_DATA, layouts: this.#view.layouts.slice(0, count) }
      const tree = this.#tree(view, false, empty)
      try {
        ;(await renderStream(empty.server, tree, event, undefined)).abort()
      } catch (own) {
        const error = rejected && isRejection(own) ? rejected.error! : report(event, own)
        throw this.#page.layouts[count - 1]!.fail(event, error, own)
      }
    }
    throw rejected ? adopt(event, rejected.error!) : thrown
  }

  #failureOf(later: Later): unknown {
    const owner = this.#view.layouts.findIndex((data) => data.later.includes(later))
    return this.#page.layouts[owner]?.fail(this.#event, later.error!) ?? adopt(this.#event, later.error!)
  }
}
