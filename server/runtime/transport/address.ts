import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { BlockList, isIP } from 'node:net'

// Who sent a request, and to which URL.

interface Sender {
  socket: { remoteAddress?: string; localAddress?: string; localPort?: number; encrypted?: boolean }
  headers: IncomingHttpHeaders
}

const HOST = /^(?:\[[\da-f:.]+\]|[\w.~!$&'()*+,;=%-]+)(?::\d*)?$/i
/** A target that a URL would keep as it is. */
const TIDY = /^(?!.*\/(?:\.|%2e){1,2}(?:[/?]|$))\/[\w!$%&()*+,./:;=?@[\]~-]*$/i

/** `server.trust_proxy`. The config's schema has checked each entry. */
export function proxyList(entries: readonly string[]): BlockList | undefined {
  if (entries.length === 0) return undefined
  const list = new BlockList()
  for (const entry of entries) {
    const [address, bits] = entry.split('/') as [string, string?]
    const isV4 = isIP(address) === 4
    list.addSubnet(address, bits === undefined ? (isV4 ? 32 : 128) : Number(bits), isV4 ? 'ipv4' : 'ipv6')
  }
  return list
}

let lastHost = 'localhost'

function isHost(host: string): boolean {
  if (host === lastHost) return true
  if (!HOST.test(host) || !URL.canParse(`http://${host}`)) return false
  lastHost = host
  return true
}

/** Whether the request's `Host` is repeated, or is no host. An empty one stands for the server's own. */
export function hasBadHost({ headers: { host }, rawHeaders }: IncomingMessage): boolean {
  let count = 0
  for (let i = 0; i < rawHeaders.length; i += 2) {
    const name = rawHeaders[i]!
    if (name.length === 4 && (name === 'Host' || name.toLowerCase() === 'host')) count++
  }
  return count > 1 || (Boolean(host) && !isHost(host!))
}

/** The addresses that a request has come through, nearest first, up to the first that is not trusted. */
function hopsOf(
  { socket, headers }: Sender,
  proxies: BlockList | undefined,
): { hops: (string | undefined)[]; trusted: number } {
  const hops = [socket.remoteAddress, ...(proxies ? listOf(headers['x-forwarded-for']).reverse() : [])]
  const first = hops.findIndex((address = '') => {
    const plain = address.replace(/^::ffff:(?=.*\.)/, '')
    return !proxies || !isIP(plain) || !proxies.check(plain, isIP(plain) === 4 ? 'ipv4' : 'ipv6')
  })
  return { hops, trusted: first === -1 ? Infinity : first }
}

export function clientAddress(req: Sender, proxies: BlockList | undefined): string | undefined {
  if (!proxies) return req.socket.remoteAddress
  const { hops, trusted } = hopsOf(req, proxies)
  return hops[trusted] ?? hops.at(-1)
}

let last = { given: '', origin: '' }

export function urlOf(req: Sender, target: string, proxies: BlockList | undefined): string {
  const { headers, socket } = req
  const trusted = proxies ? hopsOf(req, proxies).trusted : 0
  // Each proxy may have added a value, and only what the trusted ones added counts.
  const forwarded = (name: string): string | undefined =>
    trusted === 0 ? undefined : listOf(headers[name]).slice(-trusted)[0]

  const whole = target[0] !== '/' && URL.canParse(target) ? new URL(target) : undefined
  const host = [forwarded('x-forwarded-host'), whole?.host, headers.host, headers[':authority'] as string].find(
    (one) => one && isHost(one),
  )
  const isSecure = socket.encrypted || forwarded('x-forwarded-proto') === 'https'
  const given = `${isSecure ? 'https' : 'http'}://${host ?? ownHost(req)}`
  if (given !== last.given) last = { given, origin: new URL(given).origin }

  const path = whole ? whole.pathname + whole.search : target
  return TIDY.test(path) ? last.origin + path : new URL(last.origin + (path[0] === '/' ? path : `/${path}`)).href
}

/** The client and its URL, for a `Request` whose `ip` its host has given, if that is a trusted proxy's. */
export function behindProxy(
  { ip, headers }: Request & { ip?: string },
  url: string,
  proxies: BlockList,
): { ip: string | undefined; url: string } | undefined {
  const names = ['x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto']
  const sender: Sender = {
    socket: { remoteAddress: ip, encrypted: url.startsWith('https:') },
    headers: Object.fromEntries(names.map((name) => [name, headers.get(name) ?? undefined])),
  }
  if (hopsOf(sender, proxies).trusted === 0) return undefined
  return { ip: clientAddress(sender, proxies), url: urlOf(sender, url, proxies) }
}

function ownHost({ socket: { localAddress = '', localPort } }: Sender): string {
  const host = `${isIP(localAddress) === 6 ? `[${localAddress}]` : localAddress}:${localPort}`
  return isHost(host) ? host : 'localhost'
}

function listOf(header: string | string[] | undefined): string[] {
  return String(header ?? '')
    .split(',')
    .flatMap((item) => item.trim() || [])
}
