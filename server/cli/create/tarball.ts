import { gzipSync } from 'node:zlib'
import { Header } from 'tar/header'
import { Pax } from 'tar/pax'
import { json } from '../terminal.ts'
import type { Framework } from './framework.ts'

const BLOCK = 512
const FIXED_TIME = new Date('2000-01-01T00:00:00Z')

/**
 * The package as a tarball. No package manager is asked, since one may run `prepare`, which needs the compiler.
 * Nothing is taken from the disk but contents: pnpm's hard links would become entries that npm skips.
 */
export function pack({ pkg, files }: Framework): Buffer {
  const executables = Object.values(pkg.bin)
  // The scripts and the link to itself belong to the repository. Left in, `prepare` draws a warning at each install.
  const devDependencies = { ...pkg.devDependencies, [pkg.name]: undefined }
  const installable = Buffer.from(json({ ...pkg, scripts: undefined, devDependencies }))
  const blocks = [...new Map(files).set('package.json', installable)].flatMap(([name, content]) => {
    const path = `package/${name}`
    const mode = executables.includes(name) ? 0o755 : 0o644
    const header = Buffer.alloc(BLOCK)
    const needsPax = new Header({ path, mode, type: 'File', size: content.length, mtime: FIXED_TIME }).encode(header)
    const padding = Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)
    return [...(needsPax ? [new Pax({ path }).encode()] : []), header, content, padding]
  })
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]))
}
