import { DEFERRED_ID, STATE_ID } from '../../shared/page-state.ts'
import type { PageTags } from '../table/source.ts'
import type { Policy } from './policy.ts'

/** What goes at the end of the head. */
export function headTags({ styles, preloads }: PageTags, policy: Policy, hydrates: boolean): string {
  const { scriptNonce, styleNonce } = policy
  // Vite gives the nonce in this tag to the elements that it adds.
  const forVite = scriptNonce ?? styleNonce
  let html = forVite === undefined ? '' : `<meta property="csp-nonce"${nonceOf(forVite)}>`
  for (const style of styles)
    html += styleNonce === undefined ? style : style.replace(/^<\w+/, `$&${nonceOf(styleNonce)}`)
  if (hydrates) for (const url of preloads) html += `<link rel="modulepreload" href="${url}"${nonceOf(scriptNonce)}>`
  return html
}

/** A module script waits for the end of the document unless it is `async`, and a streamed page must not. */
export function entryTags({ entry, devClient }: PageTags, { scriptNonce }: Policy, isStreamed: boolean): string {
  const attributes = `${isStreamed ? ' async' : ''}${nonceOf(scriptNonce)}`
  return moduleTag(devClient, attributes) + moduleTag(entry, attributes)
}

/** The only script of a page that is not hydrated, and only in dev. The attribute makes it reload the page after a save. */
export function reloadTag({ devClient }: PageTags, { scriptNonce }: Policy): string {
  return moduleTag(devClient, ` data-espalier-reload${nonceOf(scriptNonce)}`)
}

export function stateTag(json: string): string {
  return jsonTag(STATE_ID, json)
}

/** The element after it tells the browser's code that all of the value is there. No policy forbids either. */
export function deferredTag(json: string, index: number): string {
  return `${jsonTag(DEFERRED_ID + index, json)}<template></template>`
}

function jsonTag(id: string, json: string): string {
  return `<script type="application/json" id="${id}">${json.replaceAll('<', '\\u003c')}</script>`
}

function moduleTag(url: string | undefined, attributes: string): string {
  return url === undefined ? '' : `<script type="module" src="${url}"${attributes}></script>`
}

function nonceOf(nonce: string | undefined): string {
  return nonce === undefined ? '' : ` nonce="${nonce}"`
}
