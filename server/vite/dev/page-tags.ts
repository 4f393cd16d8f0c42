import type { DevEnvironment } from 'vite'
import type { PageTags } from '../../runtime/table/source.ts'
import { escapeHtml } from '../html.ts'
import { entryOf } from '../pages.ts'
import { devStyles } from './page-styles.ts'

/** A page's tags in dev. Its styles are in the HTML, so nothing shows unstyled; Vite's client then takes them over. */
export async function devPageTags(client: DevEnvironment, page: string): Promise<PageTags> {
  const entry = entryOf(page)
  const found = await devStyles(client, entry)
  const styles = found.map(
    ({ id, css }) => `<style data-vite-dev-id="${escapeHtml(id)}">${css.replace(/<\/(?=style)/gi, '<\\/')}</style>`,
  )
  const { base } = client.config
  const assets = { entry: base + entry.slice(1), preloads: [], styles: [entry, ...found.map(({ id }) => id)] }
  return { styles, entry: assets.entry, preloads: [], devClient: `${base}@vite/client`, assets }
}
