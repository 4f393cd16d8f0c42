import fs from 'node:fs'
import path from 'node:path'
import { globSync } from 'glob'
import type { Logger } from 'vite'
import { realPath } from '../../manifest/list.ts'
import { readPackageJson } from '../package-json.ts'

/** An installed package, and the files of it that the server can reach. */
interface Package {
  folder: string
  files: Set<string>
}

/** The real folder that `name` means in code that lies in `from`. */
export function findPackage(name: string, from: string): string | undefined {
  for (let dir = from; ; dir = path.dirname(dir)) {
    const folder = path.join(dir, 'node_modules', name)
    if (fs.existsSync(path.join(folder, 'package.json'))) return realPath(folder)
    if (dir === path.dirname(dir)) return undefined
  }
}

/**
 * Copies what the given package files use into `serverDir/node_modules`, and gives the number of packages.
 * The copy has no links, whichever package manager made the original, so it survives any way of copying it.
 */
export async function traceInto(
  serverDir: string,
  direct: Map<string, string>,
  entries: Set<string>,
  logger: Logger,
): Promise<number> {
  const { nodeFileTrace } = await import('@vercel/nft')
  const base = path.parse(serverDir).root
  const { fileList } = await nodeFileTrace([...entries], {
    base,
    ignore: (file) => !/(?:^|[/\\])node_modules(?:[/\\]|$)/.test(file),
  })

  const packages = new Map<string, Package>()
  const packageAt = (folder: string): Package =>
    packages.get(folder) ?? packages.set(folder, { folder, files: new Set(['package.json']) }).get(folder)!
  for (const traced of fileList) {
    const file = realPath(path.join(base, traced))
    const folder = file && /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^./\\][^/\\]*(?=[/\\])/.exec(file)?.[0]
    if (folder && fs.statSync(file).isFile() && fs.existsSync(path.join(folder, 'package.json')))
      packageAt(folder).files.add(path.relative(folder, file))
  }

  /** Gives the names that a package imports, each with the folder that it means there. */
  const dependenciesOf = (folder: string): [string, string][] => {
    const manifest = readPackageJson(folder)
    const names = Object.keys({
      ...manifest.dependencies,
      ...manifest.optionalDependencies,
      ...manifest.peerDependencies,
    })
    return names.flatMap((name): [string, string][] => {
      const found = findPackage(name, folder)
      // Prebuilt add-ons come as optional packages that are picked by a name made at run time.
      if (found && name in (manifest.optionalDependencies ?? {}) && isPlatformPackage(found)) {
        for (const file of globSync('**/*', { cwd: found, nodir: true, dot: true, ignore: 'node_modules/**' }))
          packageAt(found).files.add(file)
      }
      return found && packages.has(found) ? [[name, found]] : []
    })
  }

  for (const folder of direct.values()) packageAt(folder)
  const placed = layOut(serverDir, direct, dependenciesOf, () => [...packages.keys()])
  for (const [target, folder] of placed) {
    for (const file of packages.get(folder)!.files) {
      fs.mkdirSync(path.dirname(path.join(target, file)), { recursive: true })
      fs.copyFileSync(path.join(folder, file), path.join(target, file))
    }
  }

  const native = [...packages.values()].filter(({ files }) => [...files].some((file) => file.endsWith('.node')))
  if (native.length > 0)
    logger.info(`Native add-ons are included, so this build is for ${process.platform} on ${process.arch}.`)
  return packages.size
}

/** Places packages as npm does: at the top where the name is free, else inside the package that needs another version. */
function layOut(
  top: string,
  direct: Map<string, string>,
  dependenciesOf: (folder: string) => [string, string][],
  all: () => string[],
): Map<string, string> {
  const slot = (dir: string, name: string): string => path.join(dir, 'node_modules', name)
  const placed = new Map([...direct].map(([name, folder]) => [slot(top, name), folder]))
  const visible = (from: string, name: string): string | undefined =>
    placed.get(slot(from, name)) ?? (from === top ? undefined : visible(path.dirname(from), name))

  // A Map's iteration takes in what is added meanwhile, so this goes breadth first.
  let undeclared: string[] | undefined
  let visited = 0
  for (const [target, folder] of placed) {
    for (const [name, dependency] of dependenciesOf(folder)) {
      const seen = visible(target, name)
      if (seen !== dependency) placed.set(slot(seen === undefined ? top : target, name), dependency)
    }
    if (++visited < placed.size || undeclared) continue
    // Last come the packages that were reached without being declared, as a flat install allows.
    undeclared = all().filter((other) => ![...placed.values()].includes(other))
    for (const other of undeclared) {
      const name = other.slice(other.lastIndexOf(`node_modules${path.sep}`) + 'node_modules/'.length)
      if (!placed.has(slot(top, name))) placed.set(slot(top, name), other)
    }
  }
  return placed
}

function isPlatformPackage(folder: string): boolean {
  const { os, cpu } = readPackageJson(folder)
  return os !== undefined || cpu !== undefined
}
