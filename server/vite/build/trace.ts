import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { findPackage, installedFolderOf, packageNameOf } from '../packages/package-json.ts'
import { isFile, SCRIPT, type RuntimeResolver } from '../packages/resolver.ts'
import { withoutCommentLines } from '../syntax.ts'
import { filesIn } from './copy.ts'

/** The last group is there where only the start of the name is written out. */
const IMPORT =
  /(?:([rR]equire\w*(?:\.resolve)?\s*\(|import\.meta\.url\)\()|\b(?:from|import|resolve)\s*\(?)\s*(?:\/\*.*?\*\/\s*)?["'`]([\w@.#][^"'`\s$]*)(\$|["'`]\s*\+)?/g
/** These declare all that they import, and are large. */
const KNOWN = /[/\\]node_modules[/\\](?:react|react-dom|zod)[/\\]/

/**
 * The installed packages that these files import on any runtime, declared or not. Packages are copied whole, so a name
 * too many costs only space, and a pattern does in a second what takes a parser twenty.
 */
export async function reachedPackages(entries: string[], resolvers: RuntimeResolver[]): Promise<Set<string>> {
  const reached = new Set<string>()
  const listed = new Set<string>()
  // A Set's iteration takes in what is added meanwhile.
  const files = new Set(entries.map((file) => path.normalize(file)))
  for (const file of files) {
    const folder = installedFolderOf(file)
    if (folder) reached.add(folder)
    if (!SCRIPT.test(file) || KNOWN.test(file) || !isFile(file)) continue

    const code = withoutCommentLines(fs.readFileSync(file, 'utf8'))
    for (const [, required, specifier = '', isComputed] of code.matchAll(IMPORT)) {
      if (isBuiltin(specifier)) continue
      if (isComputed && /^\.\.?\//.test(specifier)) {
        const dir = path.dirname(path.join(path.dirname(file), `${specifier}_`))
        if (!folder || listed.has(dir) || installedFolderOf(path.join(dir, '_')) !== folder) continue
        listed.add(dir)
        for (const name of filesIn(dir)) files.add(path.join(dir, name))
        continue
      }
      const name = packageNameOf(specifier)
      const named = name && findPackage(name, path.dirname(file))
      if (named && installedFolderOf(path.join(named, '_'))) reached.add(named)
      if (name && !named) continue
      for (const resolver of specifier.startsWith('.') ? resolvers.slice(0, 1) : resolvers) {
        const target = await resolver.follow(specifier, file, required !== undefined)
        // A package that reaches into the project, for its config file, gets none of it.
        if (target && (!folder || installedFolderOf(target))) files.add(path.normalize(target))
      }
    }
  }
  return reached
}
