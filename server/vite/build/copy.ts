import fs from 'node:fs'
import path from 'node:path'
import { compress, contentId, contentType, ENCODINGS, isCompressible } from '../../runtime/public/content.ts'
import type { Project } from '../project.ts'

/** The config's data files. `local.*` is one developer's own, and the modules are in the bundle. */
export function copyConfig(project: Project, outDir: string): void {
  const from = project.places.configDir
  const names = fs.existsSync(from)
    ? fs.readdirSync(from).filter((name) => /^(?!local\.|\.).+\.(?:ya?ml|json)$/i.test(name))
    : []
  copy(names, from, path.join(outDir, 'config'))
}

export function copyPublic(project: Project, outDir: string): void {
  copy(project.manifest.table.publicFiles, project.places.publicDir, path.join(outDir, 'public'))
}

function copy(names: string[], from: string, to: string): void {
  for (const name of names) {
    fs.mkdirSync(path.dirname(path.join(to, name)), { recursive: true })
    fs.copyFileSync(path.join(from, name), path.join(to, name))
  }
}

export async function precompress(outDir: string, names: string[]): Promise<void> {
  for (const name of names) {
    const file = path.join(outDir, 'public', name)
    if (!isCompressible(contentType(name), fs.statSync(file).size)) continue
    const bytes = fs.readFileSync(file)
    const stem = path.join(outDir, 'compressed', contentId(bytes))
    fs.mkdirSync(path.dirname(stem), { recursive: true })
    await Promise.all(
      ENCODINGS.map(async (encoding) =>
        fs.writeFileSync(`${stem}.${encoding}`, await compress(bytes, encoding, 'best')),
      ),
    )
  }
}
