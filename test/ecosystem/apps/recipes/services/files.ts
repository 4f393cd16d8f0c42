import { createWriteStream, existsSync, openAsBlob } from 'node:fs'
import fs from 'node:fs/promises'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import { AppError, defineService } from 'espalier'

export default defineService({
  async start({ config }) {
    await fs.mkdir(config.uploads.folder, { recursive: true })
    const pathOf = (id: string) => path.join(config.uploads.folder, id)
    return {
      async save(content: ReadableStream<Uint8Array> | Uint8Array[]) {
        const id = crypto.randomUUID()
        try {
          await pipeline(content, createWriteStream(pathOf(id)))
        } catch (error) {
          await fs.rm(pathOf(id), { force: true })
          throw error
        }
        return { id }
      },
      async open(id: string) {
        if (!existsSync(pathOf(id))) throw AppError.notFound('No such file')
        return openAsBlob(pathOf(id), { type: 'application/octet-stream' })
      },
    }
  },
})
