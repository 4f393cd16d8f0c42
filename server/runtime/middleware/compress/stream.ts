import { finished } from 'node:stream/promises'
import { createEncoder, type Encoding } from '../../request/encoding.ts'

/** The stream, compressed. It reads a chunk only when one is asked for, and holds none back. */
export function encodeStream(source: ReadableStream<Uint8Array>, encoding: Encoding): ReadableStream<Uint8Array> {
  const reader = source.getReader()
  let encoder: ReturnType<typeof createEncoder> | undefined
  let isStopped = false
  const stop = (reason: unknown): Promise<void> => {
    isStopped = true
    encoder?.destroy()
    return reader.cancel(reason).catch(() => {})
  }

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    let chunk = await reader.read()
    // An empty chunk gives no output, and then nothing would pull again.
    while (chunk.value?.length === 0) chunk = await reader.read()
    if (isStopped) return
    encoder ??= createEncoder(encoding)
      .on('data', (bytes: Uint8Array) => isStopped || controller.enqueue(bytes))
      .on('error', (error) => controller.error(error))
    const { value } = chunk
    if (!chunk.done) return new Promise((resolve) => encoder!.write(value, () => resolve()))
    await finished(encoder.end())
    controller.close()
  }

  return new ReadableStream(
    {
      pull: (controller) =>
        pull(controller).catch((error: unknown) => {
          void stop(error)
          throw error
        }),
      cancel: stop,
    },
    { highWaterMark: 0 },
  )
}
