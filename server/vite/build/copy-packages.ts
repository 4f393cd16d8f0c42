import path from 'node:path'
import type { Logger } from 'vite'
import { findPackage, productionDependencies, readPackageJson } from '../packages/package-json.ts'
import { REACT } from '../packages/placement.ts'
import { copyFiles, filesIn } from './copy.ts'
import { layOut } from './lay-out.ts'

/** The server has source maps on, so Node would read each of these as it starts. */
const SOURCE_MAP = /\.[cm]?[jt]s\.map$/

/**
 * Copies packages into `serverDir/node_modules` with all that they depend on, and gives their number. Each is copied
 * whole, since no reading of its source can tell every file that it will load. The copy has no links, whichever package
 * manager made the original, so it survives any way of copying it.
 */
export function copyPackages(
  root: string,
  serverDir: string,
  direct: Map<string, string>,
  reached: Set<string>,
  logger: Logger,
): number {
  const production = productionDependencies(root)
  const { devDependencies = {} } = readPackageJson(root)

  /** Gives the names that a package imports, each with the folder that it means there. */
  const dependenciesOf = (folder: string): [string, string][] => {
    const own = productionDependencies(folder)
    const { peerDependencies = {}, peerDependenciesMeta = {} } = readPackageJson(folder)
    const names = new Set([...own, ...Object.keys({ ...peerDependencies, ...peerDependenciesMeta })])
    return [...names].flatMap((name): [string, string][] => {
      const isApps = REACT.includes(name) && !own.has(name)
      const found = (isApps && findPackage(name, root)) || findPackage(name, folder)
      if (!found || name.startsWith('@types/')) return []
      // A peer may be a tool, such as TypeScript or Vite, that is installed for another reason.
      const isWanted = production.has(name) || !(peerDependenciesMeta[name]?.optional || name in devDependencies)
      return own.has(name) || isWanted || reached.has(found) ? [[name, found]] : []
    })
  }

  const placed = layOut(serverDir, direct, dependenciesOf, [...reached])
  let isNative = false
  for (const [target, folder] of placed) {
    const files = filesIn(folder, [path.dirname(serverDir)]).filter((file) => !SOURCE_MAP.test(file))
    isNative ||= files.some((file) => file.endsWith('.node'))
    copyFiles(files, folder, target)
  }
  if (isNative) logger.info(`Native add-ons are included, so this build is for ${process.platform} on ${process.arch}.`)
  return new Set(placed.values()).size
}
