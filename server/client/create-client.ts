import { encodeBody, toPairs, type Content, type Fields } from '../shared/encode.ts'
import { fillPath } from '../shared/fill-path.ts'
import { readResult } from './read-result.ts'
import type { Client } from './types/client.ts'

/** The options of `createClient()`. */
export interface ClientOptions {
  /** Where the app is. Without a path, it gets the app's `base`. Default: the page's origin. */
  baseUrl?: string | URL
  /** Sent with every call. A call's own headers win. */
  headers?: HeadersInit
  /** Sends the requests. In a test, `app.fetch`. Default: the global `fetch`. */
  fetch?: (request: Request) => Response | Promise<Response>
}

interface Call extends Content {
  params?: Fields
  query?: Fields
  headers?: HeadersInit
  signal?: AbortSignal
}

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']

/** A client for this app's routes. Its paths, input and results are checked at compile time. */
export function createClient(options?: ClientOptions): Client {
  return clientBelow('', options)
}

/** In an app with a `base`, the plugin makes `createClient` from this. */
export function clientBelow(base: string, options: ClientOptions = {}): Client {
  const send = async (method: string, path: string, call: Call = {}): Promise<unknown> => {
    const { baseUrl = '/', fetch: given } = options
    const origin = globalThis.location?.href ?? (given && 'http://localhost')
    if (!origin && baseUrl === '/') throw new TypeError('Outside a browser, createClient() needs a baseUrl or a fetch.')

    // Only the path and the query are set, so no param can change the host.
    const url = new URL(baseUrl, origin)
    url.pathname = (url.pathname.replace(/\/+$/, '') || base) + fillPath(path, call.params)
    for (const [name, value] of toPairs(call.query)) url.searchParams.append(name, value as string)

    const [body, type] = encodeBody(call)
    const headers = new Headers({ accept: 'application/json', ...(type && { 'content-type': type }) })
    for (const more of [options.headers, call.headers])
      new Headers(more).forEach((value, name) => headers.set(name, value))
    // Only the runtime knows the boundary that a multipart type must name.
    if (body instanceof FormData) headers.delete('content-type')

    const init = { method, headers, body, signal: call.signal, duplex: 'half' }
    return readResult(await (given ?? fetch)(new Request(url, init)))
  }
  return Object.fromEntries(
    METHODS.map((name) => [name, send.bind(undefined, name.toUpperCase())]),
  ) as unknown as Client
}
