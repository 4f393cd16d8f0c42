import { setTimeout as sleep } from 'node:timers/promises'
import type { AppError } from '../errors/app-error.ts'
import type { Answer } from '../request/answer.ts'
import type { RequestEvent } from '../request/event.ts'
import { isData } from '../request/kinds.ts'
import { reply, Reply } from '../request/reply.ts'
import { toData, type Data } from './data.ts'
import { toHtml } from './html.ts'
import { LayoutFailure, type LayoutResult } from './layout.ts'
import { after, type Maybe } from '../request/maybe.ts'
import type { Page } from './page.ts'
import { headersOf, type View } from './view.ts'

/** After a timeout, how long an error page waits for a layout's data. */
const LAST_WAIT_MS = 100

/** A handler's value with its status. Undefined where it is no data for a page, such as a redirect. */
export function asShown(value: unknown, event: RequestEvent, usual: number): Reply | undefined {
  const given = value instanceof Reply ? (value as Reply) : reply(event.staged?.status ?? usual, value)
  return !isData(given.body) || given.status === 204 || (given.status >= 300 && given.status < 400) ? undefined : given
}

/** Starts all of a page's layouts. It throws the outermost failure, without waiting for those inside it. */
export function layoutsOf({ layouts }: Page, event: RequestEvent): Maybe<Data[]> {
  const results = layouts.map((layout) => layout.run(event))
  const from = (data: Data[]): Maybe<Data[]> =>
    data.length === results.length
      ? data
      : after(results[data.length]!, (result) => {
          // The request has had its answer meanwhile.
          if (event.interruption) throw event.interruption
          if (result instanceof LayoutFailure) throw result
          return from([...data, result])
        })
  return from([])
}

export function showPage(page: Page, given: Reply, props: View['props'], event: RequestEvent): Maybe<Answer> {
  const data = toData(given.body, event)
  return after(layoutsOf(page, event), (layouts) =>
    toHtml(page, { status: given.status, headers: headersOf(given), data, props, layouts }, event),
  )
}

/** A layout that cannot be shown is left out, with those inside it. */
export async function showError(page: Page, given: Reply, error: AppError, event: RequestEvent): Promise<Answer> {
  const data = toData(given.body, event)
  const props = { params: event.rawParams, error }
  const layouts = await keptLayouts(page, event)
  for (;;) {
    try {
      return await toHtml(page, { status: given.status, headers: headersOf(given), data, props, layouts }, event)
    } catch (thrown) {
      if (!(thrown instanceof LayoutFailure)) throw thrown
      layouts.length = page.layouts.indexOf(thrown.layout)
    }
  }
}

async function keptLayouts({ layouts }: Page, event: RequestEvent): Promise<Data[]> {
  const results: Maybe<LayoutResult>[] = []
  for (const layout of layouts) {
    const result = layout.mayRun(event) && layout.run(event)
    if (!result || result instanceof LayoutFailure) break
    results.push(result)
  }
  const tooLate = event.interruption && sleep(LAST_WAIT_MS)
  const kept: Data[] = []
  for (const pending of results) {
    const result = await (tooLate ? Promise.race([pending, tooLate]) : pending)
    if (!result || result instanceof LayoutFailure) break
    kept.push(result)
  }
  return kept
}
