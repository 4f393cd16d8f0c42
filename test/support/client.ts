import http from 'node:http'

export interface Init {
  method?: string
  headers?: Record<string, string>
  body?: string | Uint8Array
  json?: unknown
  agent?: http.Agent
}

/** A response, read whole. `body` is parsed where it is JSON. */
export interface Result {
  status: number
  headers: Headers
  bytes: Buffer
  text: string
  body: unknown
}

function resultOf(status: number, headers: Headers, bytes: Buffer): Result {
  const text = bytes.toString()
  const isJson = text !== '' && /json/.test(headers.get('content-type') ?? '') && !headers.has('content-encoding')
  return { status, headers, bytes, text, body: isJson ? JSON.parse(text) : text }
}

/** Splits 'POST /path' and turns `json` into a body. */
function requestOf(line: string, { json, ...init }: Init) {
  const [method, path] = line.split(' ') as [string, string]
  if (json === undefined) return { ...init, method, path }
  return {
    ...init,
    method,
    path,
    body: JSON.stringify(json),
    headers: { 'content-type': 'application/json', ...init.headers },
  }
}

/** Sends 'GET /path' over a socket exactly as written, which `fetch` would not. */
export function send(url: string, line: string, init: Init = {}): Promise<Result> {
  const { body, ...options } = requestOf(line, init)
  const { hostname, port } = new URL(url)
  return new Promise((resolve, reject) => {
    const request = http.request({ hostname, port, agent: false, ...options }, (response) => {
      const headers = new Headers()
      for (let i = 0; i < response.rawHeaders.length; i += 2)
        headers.append(response.rawHeaders[i], response.rawHeaders[i + 1])
      response
        .toArray()
        .then((chunks) => resolve(resultOf(response.statusCode!, headers, Buffer.concat(chunks))), reject)
    })
    request.on('error', reject).end(body)
  })
}

/** The same as `send`, without a socket. */
export async function ask(
  app: { request(path: string, init?: RequestInit): Promise<Response> },
  line: string,
  init: Init = {},
): Promise<Result> {
  const { path, method, headers, body } = requestOf(line, init)
  const response = await app.request(path, { method, headers, body: body as BodyInit })
  return resultOf(response.status, response.headers, Buffer.from(await response.arrayBuffer()))
}
