import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { isCSSRequest, parseSync } from 'vite'
import { findPackage, packageNameOf, readPackageJson } from './package-json.ts'
import { isFile, SCRIPT, subpathOf, type RuntimeResolver } from './resolver.ts'

const IMPORT = /\b(?:(require)\s*\(|from|import)\s*["']([^"'\n]+)["']/g
const ASSET = /\.(?:svg|png|jpe?g|gif|webp|avif|woff2?)$/
/** Large, in every app, and known to load. */
const SOUND = /^(?:react|react-dom|espalier|h3|zod)(?:\/|$)/

interface Reading {
  isFaulty: boolean
  imports: string[]
}

/** Finds the packages that were written for a bundler: they import styles or images, or leave out a file's extension. */
export class BundlerNeeds {
  readonly #resolver: RuntimeResolver
  readonly #readings = new Map<string, Promise<Reading>>()
  /** Files from which no fault can be reached. */
  readonly #sound = new Set<string>()

  constructor(resolver: RuntimeResolver) {
    this.#resolver = resolver
  }

  /** A package's other entries count too, or one half of it would be compiled and the other get its own state. */
  async has(folder: string, entry: string): Promise<boolean> {
    if (await this.#reachesFault([entry])) return true
    const targets = JSON.stringify(readPackageJson(folder).exports ?? '').match(/(?<=")\.\/[^"*]+\.[cm]?js(?=")/g) ?? []
    return targets.length > 1 && this.#isUi(folder) && this.#reachesFault(targets.map((to) => path.join(folder, to)))
  }

  /** A server's package may have an entry with styles for the browser, and must stay whole all the same. */
  #isUi(folder: string): boolean {
    const { peerDependencies = {}, peerDependenciesMeta = {} } = readPackageJson(folder)
    return 'react' in peerDependencies && !peerDependenciesMeta.react?.optional
  }

  async #reachesFault(entries: string[]): Promise<boolean> {
    const seen = new Set<string>()
    for (let next = entries; next.length > 0;) {
      const files = [...new Set(next)].filter((file) => !seen.has(file) && !this.#sound.has(file))
      for (const file of files) {
        seen.add(file)
        if (!this.#readings.has(file)) this.#readings.set(file, this.#read(file))
      }
      const readings = await Promise.all(files.map((file) => this.#readings.get(file)!))
      if (readings.some(({ isFaulty }) => isFaulty)) return true
      next = readings.flatMap(({ imports }) => imports)
    }
    for (const file of seen) this.#sound.add(file)
    return false
  }

  /** A pattern is far quicker than a parser, which is asked only whether a suspect is real. */
  async #read(file: string): Promise<Reading> {
    const code = isFile(file) ? fs.readFileSync(file, 'utf8') : ''
    const imports: string[] = []
    let parsed: ReturnType<typeof parseSync> | undefined
    for (const { 0: text, 1: required, 2: specifier = '', index } of code.matchAll(IMPORT)) {
      if (isBuiltin(specifier) || SOUND.test(specifier)) continue
      const target = await this.#resolver.follow(specifier, file, required !== undefined)
      if (!target) continue
      if (SCRIPT.test(target)) imports.push(target)
      if (!isCSSRequest(target) && !ASSET.test(target) && (required || isExact(specifier, file, target))) continue

      parsed ??= parseSync(file, code)
      const holds = ({ start, end }: { start: number; end: number }): boolean =>
        start <= index && index + text.length <= end
      const statement = parsed.program.body.find(holds)
      const isReal = required
        ? /^(?:Variable|Expression)/.test(statement?.type ?? '') && !parsed.comments.some(holds)
        : statement && 'source' in statement && statement.source?.value === specifier
      if (isReal) return { isFaulty: true, imports }
    }
    return { isFaulty: false, imports }
  }
}

/** Whether Node's `import` finds `target` by this specifier. */
function isExact(specifier: string, importer: string, target: string): boolean {
  if (specifier.startsWith('.')) return path.join(path.dirname(importer), specifier) === target
  const name = packageNameOf(specifier)
  const folder = name && name !== specifier && findPackage(name, path.dirname(importer))
  return !folder || name + subpathOf(specifier, name, folder, target) === specifier
}
