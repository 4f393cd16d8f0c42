import { badge, byId, fill, h } from './dom.ts'

const MAX_SHOWN = 200_000
let sending: AbortController | undefined

export function clearResponse(): void {
  sending?.abort()
  fill(byId('response'))
}

/** Sends a request to this server, whatever host the URL names, and shows the response as text while it arrives. */
export async function send(method: string, url: string, headerLines: string, body: string): Promise<void> {
  clearResponse()
  const { signal } = (sending = new AbortController())
  const panel = byId('response')
  fill(panel, h('p', 'soft', 'Waiting for the response…'))
  try {
    const path = url.replace(/^https?:\/\/[^/?#]*\/?/i, '/')
    // A whole URL has the base already.
    const base = path === url ? document.documentElement.dataset.base! : ''
    if (!path.startsWith('/')) throw new Error('A path starts with "/".')
    const headers = headersOf(headerLines)
    const hasBody = body !== '' && method !== 'GET' && method !== 'HEAD'
    if (hasBody && !headers.has('content-type')) headers.set('content-type', 'application/json')

    const started = performance.now()
    const init: RequestInit = {
      method,
      headers,
      body: hasBody ? body : null,
      signal,
      mode: 'same-origin',
      cache: 'no-store',
    }
    const response = await fetch(location.origin + base + path, init)
    const { status, statusText, redirected } = response
    const output = h('pre', '')
    const tone = status < 300 ? 'good' : status < 500 ? 'warm' : 'bad'
    const from = `${redirected ? 'after a redirect to' : 'from'} ${response.url.slice(location.origin.length)}`
    fill(
      panel,
      h(
        'div',
        'line',
        badge(`${status} ${statusText}`, tone),
        h('span', 'soft', `${from} in ${Math.round(performance.now() - started)} ms`),
      ),
      output,
      h(
        'details',
        '',
        h('summary', '', 'Response headers'),
        h('pre', '', [...response.headers].map((pair) => pair.join(': ')).join('\n')),
      ),
    )
    await showBody(response, output)
  } catch (error) {
    if (signal.aborted) return
    const hint = error instanceof TypeError ? ' The browser also says this of a redirect to another origin.' : ''
    fill(panel, h('p', 'problem', `The request failed: ${(error as Error).message}${hint && `.${hint}`}`))
  }
}

function headersOf(lines: string): Headers {
  const headers = new Headers()
  for (const line of lines.split('\n').filter((one) => one.trim() !== '')) {
    const [, name, value] = /^\s*([\w!#$%&'*+.^`|~-]+)\s*:([\t -\xff]*)$/.exec(line) ?? []
    if (!name) throw new Error(`"${line}" is no header. Write each as name: value, in Latin letters.`)
    headers.append(name, value!)
  }
  return headers
}

async function showBody({ body, headers }: Response, output: HTMLElement): Promise<void> {
  const type = headers.get('content-type') ?? 'text/plain'
  if (!/^text\/|json|xml|javascript|urlencoded/.test(type)) {
    output.textContent = `(${type}, not shown)`
    return body?.cancel()
  }

  const reader = body?.pipeThrough(new TextDecoderStream()).getReader()
  let text = ''
  for (let part = await reader?.read(); part?.value !== undefined; part = await reader?.read()) {
    text += part.value
    output.textContent = text.slice(0, MAX_SHOWN)
    if (text.length <= MAX_SHOWN) continue
    output.append('\n(the rest is not shown)')
    return reader?.cancel()
  }
  output.textContent = (type.includes('json') ? indented(text) : text) || '(no body)'
}

function indented(text: string): string {
  try {
    return JSON.stringify(JSON.parse(text), undefined, 2)
  } catch {
    return text
  }
}
