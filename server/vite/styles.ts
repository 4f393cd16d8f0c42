import { isCSSRequest } from 'vite'

/** What a module imports, each list in the order of its source. */
export interface Imports {
  eager: readonly string[]
  lazy: readonly string[]
}

/** Whether importing this module applies styles. With these queries it gives text or a URL instead. */
export function isStylesheet(id: string): boolean {
  return isCSSRequest(id) && !/[?&](?:inline|raw|url|transform-only)\b/.test(id)
}

/**
 * The stylesheets of a page, in the order of the cascade, for dev and the build alike: as its imports run, and then
 * those of its lazy parts, which are in the HTML too. A stylesheet that is itself imported lazily waits for that.
 */
export function stylesInOrder(entry: string, importsOf: (id: string) => Imports | undefined): string[] {
  const seen = new Set<string>()
  const styles: string[] = []
  const roots = [entry]
  const visit = (id: string): void => {
    if (seen.has(id)) return
    seen.add(id)
    if (isStylesheet(id)) return void styles.push(id)
    const { eager = [], lazy = [] } = importsOf(id) ?? {}
    for (const imported of eager) visit(imported)
    roots.push(...lazy.filter((imported) => !isStylesheet(imported)))
  }
  for (const root of roots) visit(root)
  return styles
}
