import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import type { Environment, Plugin } from 'vite'
import { GENERATED, relativeTo } from '../../manifest/folders.ts'
import { isCodeFile } from '../../manifest/names.ts'
import { OWN } from '../ids.ts'
import type { Carry, Packages } from '../packages/index.ts'
import { findPackage, installedFolderOf, packageNameOf, productionDependencies } from '../packages/package-json.ts'
import type { External } from '../packages/placement.ts'
import { RuntimeResolver, RUNTIMES } from '../packages/resolver.ts'
import { builtPathOf, localJsonOf } from '../paths.ts'
import type { Project } from '../project.ts'
import { copyPackages } from './copy-packages.ts'
import { copyFiles, filesIn } from './copy.ts'
import { reachedPackages } from './trace.ts'

const NAMED = /(?<!\b(?:from|import)\s*\(?)["'`]([\w@][\w./-]*)["'`]/g
const QUOTED = /["'`]([\w@][\w./-]*)["'`]/g

/** What the server needs beside its bundle: packages, and what was imported with `?path`. */
export class Carried {
  readonly #project: Project
  /** The folder behind each name that the bundle imports. */
  readonly #folders = new Map<string, string>()
  readonly #externals = new Map<string, External>()
  readonly #paths = new Set<string>()

  constructor(project: Project) {
    this.#project = project
  }

  readonly addPackage: Carry = (external) => {
    const { name, folder, subpath, isRequire } = external
    const { root } = this.#project.folders
    const holder = this.#folders.get(name) ?? findPackage(name, root) ?? folder
    // The bundle is one folder, where a name has one meaning. So a workspace package's own version gets another name.
    const alias =
      holder === folder
        ? name
        : `${name}-${createHash('sha256').update(relativeTo(root, folder)).digest('hex').slice(0, 8)}`
    this.#folders.set(alias, folder)
    this.#externals.set(`${isRequire} ${alias}${subpath}`, external)
    return alias + subpath
  }

  readonly addPath = (file: string): void => void this.#paths.add(file)

  /** Takes in the packages that no import has led to. */
  plugin(packages: Packages, outDir: () => string): Plugin {
    const project = this.#project
    const { addPackage } = this
    const folders = this.#folders
    const paths = this.#paths
    return {
      name: 'espalier:carried',
      apply: 'build',
      applyToEnvironment: ({ name }) => name === 'ssr',
      generateBundle(_, bundle) {
        const imports = Object.values(bundle).flatMap((item) =>
          item.type === 'chunk' ? [...item.imports, ...item.dynamicImports] : [],
        )
        const file = imports.find((id) => !(id in bundle) && (path.isAbsolute(id) || /^\.\.?\//.test(id)))
        if (!file) return
        const message = `${file} is external and is no package, so dist/ would not have it. Import it with ?path, and load it from there.`
        this.error({ message, stack: '' })
      },
      async buildEnd(error) {
        if (error) return
        const placement = packages.placementOf(this)
        const declared = productionDependencies(project.folders.root)
        const add = async (specifier: string, importer: string): Promise<void> => {
          for (const isRequire of [true, false]) {
            const external = await placement.locate(specifier, importer, isRequire)
            if (external) addPackage(external)
          }
          // It may have nothing that Node can import, such as fonts.
          const name = packageNameOf(specifier)!
          const folder = findPackage(name, path.dirname(importer))
          if (folder && !folders.has(name)) folders.set(name, folder)
        }
        /** A dependency that code only names, for `createRequire` or as a log transport, is loaded at run time. */
        const addNamed = async (code: string, pattern: RegExp, file: string): Promise<void> => {
          for (const [, text = ''] of code.matchAll(pattern)) {
            const name = packageNameOf(text)
            if (name && name !== 'espalier' && declared.has(name)) await add(text, file)
          }
        }

        const ids = new Set([...this.getModuleIds()].filter((id) => path.isAbsolute(id)))
        const generated = project.path(GENERATED)
        for (const id of ids) {
          if (id.startsWith(generated)) continue
          const info = this.getModuleInfo(id)
          // The bundler applies `rolldownOptions.external` before any plugin is asked.
          for (const imported of [...(info?.importedIds ?? []), ...(info?.dynamicallyImportedIds ?? [])]) {
            const name = !isBuiltin(imported) && packageNameOf(imported)
            if (!name || this.getModuleInfo(imported)?.code != null) continue
            if (findPackage(name, path.dirname(id))) await add(imported, id)
            else if (!folders.has(name))
              this.environment.logger.warnOnce(`${name} is external and is not installed, so dist/ does not have it.`)
          }
          if (isCodeFile(id) && !id.startsWith(OWN) && !installedFolderOf(id))
            await addNamed(info?.code ?? '', NAMED, id)
        }
        // Migrations may be code, which is copied as it is.
        for (const top of paths) {
          for (const file of filesIn(top, [outDir()]).map((name) => path.join(top, name)))
            if (isCodeFile(file) && !installedFolderOf(file))
              await addNamed(fs.readFileSync(file, 'utf8'), QUOTED, file)
        }
      },
    }
  }

  /** Copies it all into the server's folder. Gives the number of packages. */
  async copy(environment: Environment, outDir: string): Promise<number> {
    const serverDir = path.join(outDir, 'server')
    for (const top of this.#paths) {
      const target = path.join(serverDir, builtPathOf(this.#project, top))
      if (fs.statSync(top).isDirectory()) fs.mkdirSync(target, { recursive: true })
      copyFiles(filesIn(top, [outDir, localJsonOf(this.#project)]), top, target)
    }
    if (this.#folders.size === 0) return 0

    const entries = new Set<string>()
    const resolvers = RUNTIMES.map((conditions) => new RuntimeResolver(environment, conditions))
    for (const resolver of resolvers) {
      for (const { name, subpath, from, file, isRequire } of this.#externals.values())
        entries.add((await resolver.resolve(name + subpath, from, isRequire)) ?? file)
    }
    const reached = await reachedPackages([...entries], resolvers)
    return copyPackages(this.#project.folders.root, serverDir, this.#folders, reached, environment.logger)
  }
}
