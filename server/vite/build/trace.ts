import path from 'node:path'
import { realPath } from '../../manifest/list.ts'
import { installedFolderOf } from '../packages/package-json.ts'
import { RUNTIMES } from '../packages/resolver.ts'

/** These declare all that they import, and reading them would take longer than the rest of a build. */
const KNOWN = /(?:^|[/\\])node_modules[/\\](?:react|react-dom|zod)[/\\]/

/** The installed packages that these files import on any runtime, declared or not, as far as their source shows. */
export async function reachedPackages(files: string[]): Promise<Set<string>> {
  const entries = files.filter((file) => !KNOWN.test(file))
  if (entries.length === 0) return new Set()
  const { nodeFileTrace, resolve } = await import('@vercel/nft')
  const base = path.parse(entries[0]!).root
  const known = new Set<string>()
  const { fileList } = await nodeFileTrace(
    entries.map((file) => path.normalize(file)),
    {
      base,
      ignore: (file) => KNOWN.test(file) && Boolean(known.add(file)),
      // Packages are copied whole, so their data files need not be looked for.
      analysis: { emitGlobs: false },
      async resolve(id, parent, job, isRequire) {
        if (/^\.\.?\//.test(id)) return resolve(id, parent, job, isRequire)
        const under = (conditions: string[]): typeof job =>
          Object.assign(Object.create(job) as typeof job, { conditions })
        const found = await Promise.allSettled(
          RUNTIMES.map((runtime) => resolve(id, parent, under(runtime), isRequire)),
        )
        return [...new Set(found.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])))]
      },
    },
  )
  return new Set(
    [...fileList, ...known].flatMap((file) => installedFolderOf(realPath(path.resolve(base, file)) ?? '') ?? []),
  )
}
