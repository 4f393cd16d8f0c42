import { currentPage } from '../../shared/current-page.ts'
import { BYTES_HEADER } from '../../shared/wire.ts'
import { create, nonce } from './attributes.ts'
import { commit, load, markShown } from './history.ts'
import { isAttachment } from './request.ts'
import { closeScreen } from './screen.ts'
import { turnOff } from './state.ts'

/** Shows or saves an answer that is no page, since asking for it again would run its handler again. */
export async function showBytes(response: Response, blob: Blob, url: string, replace?: boolean): Promise<void> {
  const { headers, status } = response
  const { type } = blob
  if (status === 204 || status === 205) return
  const isInline = !isAttachment(response)
  // Of the types that could run a script, HTML is given its policy below, and SVG and XML are shown as text.
  if (isInline && /^$|^text\/(?!csv)|^[^;]*[/+](json|xml)(;|$)/.test(type)) {
    const html = toHtml(await textOf(blob, headers), type, headers)
    await commit(url, replace)
    markShown()
    return write(html)
  }
  const href = URL.createObjectURL(blob)
  if (isInline && /^(image|audio|video)\/|^application\/pdf/.test(type)) load(href, replace)
  else create('a', { href, download: nameOf(headers, url) }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

async function textOf(blob: Blob, headers: Headers): Promise<string> {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(headers.get('content-type')!)![1]).decode(
      await blob.arrayBuffer(),
    )
  } catch {
    return blob.text()
  }
}

function toHtml(text: string, type: string, headers: Headers): string {
  if (!/^text\/html(;|$)/.test(type))
    return create('pre', { textContent: text, style: 'white-space:pre-wrap' }).outerHTML
  const policy = headers.get('content-security-policy') ?? ''
  const metas = policy
    .split(',')
    .map((content) => content && create('meta', { httpEquiv: 'content-security-policy', content }).outerHTML)
  let html = metas.join('') + text
  // The document's policy stays in force too, and a script can carry only one nonce.
  const own = /'nonce-([^']{8,})'/.exec(policy)
  if (own && nonce()) html = html.replaceAll(own[1]!, nonce())
  if (!/sandbox/i.test(headers.get(BYTES_HEADER) + policy)) return html
  return create('iframe', {
    sandbox: 'allow-top-navigation-by-user-activation',
    srcdoc: `<base target=_top>${html}`,
    width: '100%',
    height: innerHeight - 32,
    frameBorder: 0,
  }).outerHTML
}

function write(html: string): void {
  turnOff()
  currentPage.navigate = currentPage.refresh = undefined
  closeScreen()
  // Opening the document drops its listeners, and React adds its own only where this mark is missing.
  for (const key in document) if (key.startsWith('_reactListening')) delete document[key as never]
  document.open()
  document.write(`<!doctype html>${html}`)
  document.close()
}

function nameOf(headers: Headers, url: string): string {
  const header = headers.get('content-disposition') ?? ''
  const encoded = /filename\*=utf-8'[^']*'([^;]+)/i.exec(header)?.[1]
  const quoted = /filename="([^"]+)/i.exec(header)?.[1]
  const bare = /filename=([^;]+)/i.exec(header)?.[1]
  const name = encoded ?? quoted ?? bare ?? new URL(url).pathname.split('/').pop()!
  try {
    return decodeURIComponent(name)
  } catch {
    return name
  }
}
