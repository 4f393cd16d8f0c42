import fs from 'node:fs'
import path from 'node:path'
import { VITE_PREFIX } from '../../shared/places.ts'
import { AppError } from '../errors/app-error.ts'
import { Answer } from '../request/answer.ts'
import { checkPreconditions, isFresh, rangeOf } from '../request/conditions.ts'
import { encode, pickEncoding, type Encoding } from '../request/encoding.ts'
import type { RequestEvent } from '../request/event.ts'
import { toPairs } from '../request/header-list.ts'
import { reply, Reply } from '../request/reply.ts'
import type { AppSource } from '../table/source.ts'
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

  async serve(event: RequestEvent, name: string): Promise<Reply | Answer> {
    const file = path.join(this.#source.publicDir, name)
    const stats = await fs.promises.stat(file).catch(() => undefined)
    if (!stats?.isFile()) throw AppError.notFound()

    const { size } = stats
    const modified = stats.mtime.toUTCString()
    const type = contentType(name)
    const id = await this.#idOf(file, stats)
    const compressible = isCompressible(type, size)
    const encoding =
      compressible && !event.headerOf('range') ? pickEncoding(event.headerOf('accept-encoding') ?? null) : undefined
    const etag = encoding ? `"${id}-${encoding}"` : `"${id}"`

    const headers: Record<string, string> = { etag, 'last-modified': modified, 'accept-ranges': 'bytes' }
    if (compressible) headers.vary = 'Accept-Encoding'
    if (`/${name}`.startsWith(VITE_PREFIX)) headers['cache-control'] = 'public, max-age=31536000, immutable'
    else if (!event.staged?.headers.has('cache-control')) headers['cache-control'] = 'no-cache'
    checkPreconditions(event, etag, modified)
    if (isFresh(event, etag, modified)) return reply(304, undefined, headers)

    headers['content-type'] = type
    // These bytes are known to be encoded, so they skip the look that a reply's would get.
    if (encoding)
      return new Answer(
        event,
        200,
        await this.#encoded(file, id, encoding),
        toPairs({ ...headers, 'content-encoding': encoding }),
      )

    const range = rangeOf(event, size, [etag, modified])
    if (range instanceof Reply) return range
    const { start, end } = range ?? { start: 0, end: size - 1 }
    headers['content-length'] = String(end - start + 1)
    if (range) headers['content-range'] = range.header
    const body = event.method === 'HEAD' || size === 0 ? undefined : fs.createReadStream(file, { start, end })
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
