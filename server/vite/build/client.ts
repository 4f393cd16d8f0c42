import type { Rolldown } from 'vite'
import { pagesOf } from '../../manifest/modules.ts'
import type { PageTags } from '../../runtime/table/source.ts'
import { VITE_PREFIX } from '../../shared/places.ts'
import { escapeHtml } from '../html.ts'
import { entryOf } from '../pages.ts'
import type { Project } from '../project.ts'
import type { BuiltStyles } from './styles.ts'

/** What the server must know of the browser's build. */
export interface ClientOutput {
  /** Relative to the public folder. */
  files: string[]
  /** The ids of the modules in it. */
  modules: Set<string>
  tags: Record<string, PageTags>
}

export function clientOutput(project: Project, { output }: Rolldown.RolldownOutput, built: BuiltStyles): ClientOutput {
  const chunks = new Map(output.filter((item) => item.type === 'chunk').map((chunk) => [chunk.fileName, chunk]))
  const entries = new Map([...chunks.values()].map((chunk) => [chunk.facadeModuleId, chunk]))
  const rawUrl = (file: string): string => project.viteBase + encodeURI(file)
  const url = (file: string): string => escapeHtml(rawUrl(file))

  const tagsOf = (entry: Rolldown.OutputChunk): PageTags => {
    const seen = new Set<Rolldown.OutputChunk>()
    const visit = (chunk: Rolldown.OutputChunk | undefined): void => {
      if (!chunk || seen.has(chunk)) return
      seen.add(chunk)
      for (const file of chunk.imports) visit(chunks.get(file))
    }
    visit(entry)
    const scripts = [...seen].map(({ fileName }) => fileName)
    const styles = built.filesOf(
      entry.facadeModuleId!,
      [...seen].flatMap((chunk) => [...(chunk.viteMetadata?.importedCss ?? [])]),
    )
    return {
      styles: styles.map((file) => `<link rel="stylesheet" href="${url(file)}">`),
      entry: url(entry.fileName),
      preloads: scripts.map(url),
      ...(project.options.navigation && {
        assets: { entry: rawUrl(entry.fileName), preloads: scripts.map(rawUrl), styles: styles.map(rawUrl) },
      }),
    }
  }

  const pages = [...pagesOf(project.manifest.table).keys()]
  return {
    files: output.map(({ fileName }) => VITE_PREFIX.slice(1) + fileName),
    modules: new Set([...chunks.values()].flatMap((chunk) => chunk.moduleIds)),
    tags: Object.fromEntries(pages.map((page) => [page, tagsOf(entries.get(entryOf(page))!)])),
  }
}
