import fs from 'node:fs'
import path from 'node:path'
import { realPath } from '../../manifest/list.ts'
import { contentId, contentType, isCompressible } from '../../runtime/public/content.ts'
import { encode, ENCODINGS } from '../../runtime/request/encoding.ts'
import { installedFolderOf } from '../packages/package-json.ts'
import { isPrivate, PRIVATE } from '../paths.ts'
import type { Project } from '../project.ts'

/** The config's data files. `local.*` is one developer's own, and the modules are in the bundle. */
export function copyConfig(project: Project, outDir: string): void {
  const from = project.places.configDir
  const names = fs.existsSync(from)
    ? fs.readdirSync(from).filter((name) => /^(?!local\.|\.).+\.(?:ya?ml|json)$/i.test(name))
    : []
  copyFiles(names, from, path.join(outDir, 'config'))
}

export function copyPublic(project: Project, outDir: string): void {
  copyFiles(project.manifest.table.publicFiles, project.places.publicDir, path.join(outDir, 'public'))
}

export function copyFiles(names: string[], from: string, to: string): void {
  for (const dir of new Set(names.map((name) => path.dirname(path.join(to, name)))))
    fs.mkdirSync(dir, { recursive: true })
  for (const name of names) {
    // Two imports may cover one file. Copying over a file, or being ready to, is several times slower on Linux.
    const target = path.join(to, name)
    if (!fs.existsSync(target)) fs.copyFileSync(path.join(from, name), target, fs.constants.COPYFILE_EXCL)
  }
}

/** What a build may take from a folder, relative to it and through links. For a file, that is ''. */
export function filesIn(top: string, skipped: string[] = []): string[] {
  const walk = (name: string, above: string[]): string[] => {
    const real = realPath(path.join(top, name))
    if (!real || above.includes(real) || skipped.includes(real) || isPrivate(path.join(top, name))) return []
    const stats = fs.statSync(real)
    if (!stats.isDirectory()) return stats.isFile() ? [name] : []
    return fs.readdirSync(real, { withFileTypes: true }).flatMap((entry) => {
      // A package's own `node_modules` is laid out afresh. One further down is part of what it published.
      if (entry.name === '.git' || (entry.name === 'node_modules' && (name === '' || !installedFolderOf(real))))
        return []
      const inner = path.join(name, entry.name)
      return entry.isFile() && !PRIVATE.test(entry.name) ? [inner] : walk(inner, [...above, real])
    })
  }
  return walk('', [])
}

export async function precompress(outDir: string, names: string[]): Promise<void> {
  for (const name of names) {
    const file = path.join(outDir, 'public', name)
    if (!isCompressible(contentType(name), fs.statSync(file).size)) continue
    const bytes = fs.readFileSync(file)
    const stem = path.join(outDir, 'compressed', contentId(bytes))
    fs.mkdirSync(path.dirname(stem), { recursive: true })
    await Promise.all(
      ENCODINGS.map(async (encoding) => fs.writeFileSync(`${stem}.${encoding}`, await encode(bytes, encoding, 'best'))),
    )
  }
}
