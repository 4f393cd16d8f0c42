import { randomUUID } from 'node:crypto'
import type { RouterStart } from '../../../shared/wire.ts'
import type { RequestEvent } from '../../request/event.ts'
import type { PageTags } from '../../table/source.ts'
import type { Page } from '../page.ts'
import { allowsRouter } from '../policy.ts'
import type { View } from '../view.ts'
import { askedOf, progressOf } from './asked.ts'
import { fingerprintOf } from './fingerprint.ts'

/** Whether the request is the router's, and its document can show this view. A `GET`'s policy is judged at the end. */
export function goesInPlace(page: Page, view: View, event: RequestEvent): boolean {
  const asked = askedOf(event)
  if (!asked || asked.build !== page.build) return false
  return event.exchange.method === 'GET' || asked.policies.includes(fingerprintOf(event, view.headers))
}

export function keysOf(page: Page, view: View, event: RequestEvent): string[] {
  return view.layouts.map((_, index) => page.layouts[index]!.keyFor(event))
}

/** What a document starts its router with. Undefined where its links and forms are to be loads. */
export function routerStart(
  page: Page,
  view: View,
  { assets }: PageTags,
  event: RequestEvent,
): RouterStart | undefined {
  // HTML that the router receives is written into the old document, which is best left at the next link.
  if (page.build === undefined || askedOf(event) || !allowsRouter(view.headers, event)) return undefined
  const progress = progressOf(event)
  const policy = (progress.written = fingerprintOf(event, view.headers))
  const token = [page.build, ...new Set([progress.early ?? policy, policy])].join('.')
  return { token, base: page.base, styles: assets?.styles ?? [], keys: keysOf(page, view, event) }
}

/** The old document may have run the page's entry before, and runs a module only once for each URL. */
export function tagsFor(page: Page, tags: PageTags, event: RequestEvent): PageTags {
  return page.build !== undefined && tags.entry && askedOf(event)
    ? { ...tags, entry: `${tags.entry}#${randomUUID()}` }
    : tags
}
