import { isCSSRequest, type DevEnvironment, type EnvironmentModuleNode } from 'vite'
import type { PageTags } from '../../runtime/table/source.ts'
import { escapeHtml } from '../html.ts'
import { entryOf } from '../pages.ts'

/** A page's tags in dev. Its styles are in the HTML, so nothing shows unstyled; Vite's client then takes them over. */
export async function devPageTags(client: DevEnvironment, page: string): Promise<PageTags> {
  const entry = entryOf(page)
  const seen = new Set<EnvironmentModuleNode>()
  let head = ''

  const visit = async (node: EnvironmentModuleNode): Promise<void> => {
    if (seen.has(node) || node.id === null) return
    seen.add(node)
    if (isCSSRequest(node.url)) {
      if (/[?&](?:inline|raw|url)\b/.test(node.url)) return
      const css = await client.transformRequest(`${node.url}${node.url.includes('?') ? '&' : '?'}direct`)
      head += `<style data-vite-dev-id="${escapeHtml(node.id)}">${css?.code.replace(/<\/(?=style)/gi, '<\\/') ?? ''}</style>`
    } else if (!node.id.includes('/node_modules/')) {
      await client.transformRequest(node.url)
      for (const imported of node.importedModules) await visit(imported)
    }
  }

  await visit(await client.moduleGraph.ensureEntryFromUrl(entry))
  return {
    head,
    body: ['@vite/client', entry.slice(1)]
      .map((url) => `<script type="module" src="${client.config.base}${url}"></script>`)
      .join(''),
  }
}
