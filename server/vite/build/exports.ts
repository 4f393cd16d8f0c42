import { normalizePath, type Plugin } from 'vite'
import { realPath } from '../../manifest/list.ts'
import { pagesOf } from '../../manifest/modules.ts'
import {
  checkDefaultExport,
  checkHandlerExports,
  checkLayoutDataExports,
  checkLayoutExports,
} from '../../runtime/table/exports.ts'
import type { RouteTable } from '../../runtime/table/table.ts'
import type { Project } from '../project.ts'

type Check = (names: string[]) => string | undefined

/** Fails the build for each file that lacks its export. It reads the bundler's view, so none of the app's code runs. */
export function checkExports(project: Project): Plugin {
  return {
    name: 'espalier:exports',
    apply: 'build',
    applyToEnvironment: ({ name }) => name === 'ssr',

    generateBundle() {
      /** Undefined where the names cannot be known, as for CommonJS. Those are checked on loading. */
      const namesOf = (id: string, seen: string[] = []): string[] | undefined => {
        const info = this.getModuleInfo(id)
        if (!info || info.inputFormat === 'cjs') return undefined
        if (!info.exports.includes('*')) return info.exports
        const specifiers = [...(info.code ?? '').matchAll(/\bexport\s*\*\s*from\s*["']([^"']+)["']/g)].map(
          (found) => found[1]!,
        )
        const stem = (text: string): string => text.replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, '').replace(/^.*\//, '')
        const sources = info.importedIds.filter(
          (imported) => !seen.includes(imported) && specifiers.some((text) => stem(text) === stem(imported)),
        )
        const inherited = sources.map((source) => namesOf(source, [...seen, id]))
        if (sources.length !== specifiers.length || inherited.includes(undefined)) return undefined
        return [...info.exports, ...inherited.flatMap((names) => names!.filter((name) => name !== 'default'))]
      }

      const faults = [...checksOf(project.manifest.table)].flatMap(([file, check]) => {
        const id = project.path(file)
        const names = namesOf(id) ?? namesOf(normalizePath(realPath(id) ?? id))
        const problem = names && check(names)
        return problem ? `${file} ${problem}` : []
      })
      if (faults.length > 0) this.error({ message: faults.join('\n'), stack: '' })
    },
  }
}

function checksOf(table: RouteTable): Map<string, Check> {
  const checks = new Map<string, Check>(
    table.routes.map((entry) => [entry.file, (names) => checkHandlerExports(entry, names)]),
  )
  const scopes = Object.values(table.scopes)
  const needDefault = (what: string, files: (string | undefined)[]): void => {
    for (const file of files) if (file) checks.set(file, (names) => checkDefaultExport(what, names))
  }
  needDefault('a middleware', [...table.middleware, ...scopes.map((scope) => scope.middleware)])
  needDefault(
    'a function of (error, event)',
    scopes.map((scope) => scope.error),
  )
  needDefault(
    'defineService({ start })',
    table.services.map((service) => service.file),
  )
  needDefault('a React component', [...pagesOf(table).keys()])
  for (const { layout, layoutData } of scopes) {
    if (layout) checks.set(layout, (names) => checkLayoutExports(layout, names))
    if (layoutData) checks.set(layoutData, checkLayoutDataExports)
  }
  return checks
}
