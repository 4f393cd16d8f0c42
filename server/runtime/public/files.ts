import fs from 'node:fs'
import path from 'node:path'
import { Readable } from 'node:stream'
import { VITE_PREFIX } from '../../shared/places.ts'
import { AppError, routineError } from '../errors/app-error.ts'
import { encode, pickEncoding, type Encoding } from '../request/encoding.ts'
import type { RequestEvent } from '../request/event.ts'
import { reply, type Reply } from '../request/reply.ts'
import type { AppSource } from '../table/source.ts'
import { isFresh, parseRange } from './conditions.ts'
import { contentId, contentType, isCompressible } from './content.ts'

/** A file up to this size is known by its content, so that its ETag is the same on every machine. */
const HASHED_UP_TO = 32 * 2 ** 20

/** Serves the files that the table lists. It knows their names, so no other request touches the disk. */
export class PublicFiles {
  readonly #source: AppSource
  readonly #names: Map<string, string>
  readonly #ids = new Map<string, { version: string; id: Promise<string> }>()

  constructor(source: AppSource) {
    this.#source = source
    this.#names = new Map(
      [...source.table.publicFiles, ...(source.assetFiles ?? [])].map((name) => [name.normalize('NFC'), name]),
    )
  }

  find(keys: string[]): string | undefined {
    if (this.#names.size === 0) return undefined
    const name = this.#names.get(keys.length === 1 ? keys[0]! : keys.join('/'))
    return name !== undefined && keys.some((key) => key.includes('/')) ? undefined : name
  }

  async serve(event: RequestEvent, name: string): Promise<Reply> {
    const file = path.join(this.#source.publicDir, name)
    const stats = await fs.promises.stat(file).catch(() => undefined)
    if (!stats?.isFile()) throw AppError.notFound()

    const request = event.req.headers
    const { size, mtime } = stats
    const type = contentType(name)
    const id = await this.#idOf(file, stats)
    const compressible = isCompressible(type, size)
    const encoding = compressible && !request.has('range') ? pickEncoding(request.get('accept-encoding')) : undefined
    const etag = encoding ? `"${id}-${encoding}"` : `"${id}"`

    const headers: Record<string, string> = { etag, 'last-modified': mtime.toUTCString(), 'accept-ranges': 'bytes' }
    if (compressible) headers.vary = 'Accept-Encoding'
    if (`/${name}`.startsWith(VITE_PREFIX)) headers['cache-control'] = 'public, max-age=31536000, immutable'
    else if (!event.staged?.headers.has('cache-control')) headers['cache-control'] = 'no-cache'
    if (isFresh(request, etag, mtime)) return reply(304, undefined, headers)

    headers['content-type'] = type
    if (encoding)
      return reply(200, await this.#encoded(file, id, encoding), { ...headers, 'content-encoding': encoding })

    const range = event.req.method === 'GET' ? parseRange(request, size, etag, mtime) : undefined
    if (range === 'unsatisfiable')
      return reply(416, routineError(416, 'RANGE_NOT_SATISFIABLE', `The file has ${size} bytes`).toJSON(), {
        'content-range': `bytes */${size}`,
      })
    const { start, end } = range ?? { start: 0, end: size - 1 }
    headers['content-length'] = String(end - start + 1)
    if (range) headers['content-range'] = `bytes ${start}-${end}/${size}`
    const body =
      event.req.method === 'HEAD' || size === 0
        ? undefined
        : Readable.toWeb(fs.createReadStream(file, { start, end }), { strategy: { highWaterMark: 1 } })
    return reply(range ? 206 : 200, body, headers)
  }

  #idOf(file: string, { size, mtimeMs }: fs.Stats): Promise<string> | string {
    const version = `${size.toString(16)}-${Math.round(mtimeMs).toString(16)}`
    if (size > HASHED_UP_TO) return version
    if (this.#ids.get(file)?.version !== version)
      this.#ids.set(file, { version, id: fs.promises.readFile(file).then(contentId, () => version) })
    return this.#ids.get(file)!.id
  }

  async #encoded(file: string, id: string, encoding: Encoding): Promise<Uint8Array> {
    const { compressedDir } = this.#source
    const ready =
      compressedDir &&
      (await fs.promises.readFile(path.join(compressedDir, `${id}.${encoding}`)).catch(() => undefined))
    return ready || encode(await fs.promises.readFile(file), encoding, 'quick')
  }
}
