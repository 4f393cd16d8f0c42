import type { Components } from '../../shared/page-tree.ts'
import { BYTES_HEADER, WIRE_TYPE, type FirstLine, type Load, type Redirect, type WirePage } from '../../shared/wire.ts'
import { create, nonce } from './attributes.ts'
import { importEntry, prepareStyles, token } from './state.ts'

/** A page whose code and styles have arrived. */
export interface ReadyPage extends WirePage {
  /** `lines` is the rest of the response. */
  ready: [components: Components, applyStyles: () => void, lines: AsyncGenerator]
}

/** An answer that is not the router's own. */
export interface Bytes {
  response: Response
}

/** `url` is set where the browser itself followed a redirect, which was a proxy's and not the app's. */
export type Answer = (Load | Redirect | ReadyPage | Bytes) & { url?: string }

/** One request. It rejects only if the network fails. */
export async function request(url: string, signal: AbortSignal | undefined, body?: BodyInit): Promise<Answer> {
  const response = await fetch(url, {
    method: body ? 'POST' : 'GET',
    headers: { accept: `text/html,${WIRE_TYPE};v=${token},*/*;q=0.8` },
    body,
    signal,
    cache: 'no-store',
    mode: 'same-origin',
    redirect: body ? 'follow' : 'manual',
  })
  const { headers } = response
  const moved = response.redirected && { url: response.url }
  if (!headers.get('content-type')?.startsWith(WIRE_TYPE) || isAttachment(response))
    // A GET without the mark was answered by something in front of the app: a proxy, a cache, or Vite.
    return body || headers.has(BYTES_HEADER) ? { response, ...moved } : { load: true }

  const lines = linesOf(response)
  const first = (await lines.next()).value as FirstLine
  return { ...('state' in first ? await withCode(first, lines) : first), ...moved }
}

export function isAttachment({ headers }: Response): boolean {
  return /^attachment/i.test(headers.get('content-disposition') ?? '')
}

async function withCode(page: WirePage, lines: AsyncGenerator): Promise<ReadyPage | Load> {
  // Without these, each level of imports would wait for the one above.
  const hints = page.preloads.map((href) => create('link', { rel: 'modulepreload', href, nonce: nonce() }))
  document.head.append(...hints)
  try {
    const [applyStyles, entry] = await Promise.all([prepareStyles(page.styles), importEntry(page.entry)])
    return { ...page, ready: [entry.default, applyStyles, lines] }
  } catch {
    return { load: true }
  } finally {
    for (const hint of hints) hint.remove()
  }
}

async function* linesOf({ body }: Response): AsyncGenerator {
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader()
  let rest = ''
  for (let read; !(read = await reader.read()).done;) {
    const lines = read.value.split('\n')
    lines[0] = rest + lines[0]
    rest = lines.pop()!
    for (const line of lines) yield JSON.parse(line)
  }
}
