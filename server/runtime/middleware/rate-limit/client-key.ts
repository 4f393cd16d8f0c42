import { createHash } from 'node:crypto'
import { isIPv6 } from 'node:net'

const LONGEST_KEY = 64

/** What a request is counted under: the app's own key or, where it gives none, the client's address. */
export function clientKey(own: unknown, address: string | undefined): string {
  if (own === undefined || own === null || own === '') return shorten(networkOf(address ?? 'unknown'))
  if (typeof own !== 'string' && typeof own !== 'number' && typeof own !== 'bigint') {
    throw new TypeError(
      `The key of rateLimit() must give a string or a number, and gave a value of type ${typeof own}.`,
    )
  }
  // The mark keeps a key that a client chose from using up the count of someone's address.
  return shorten(`=${own}`)
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url')
}

function shorten(key: string): string {
  return key.length > LONGEST_KEY ? digest(key) : key
}

/** One IPv6 subscriber has a whole /64 to pick addresses from. */
function networkOf(given: string): string {
  if (!given.includes(':')) return given
  // An IPv4 client of a dual-stack socket, or of a proxy that forwards the port too.
  const ipv4 = /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/.exec(given)?.[1]
  if (ipv4) return ipv4
  const address = given.replace(/^\[|\](?::\d+)?$|%.*/g, '')
  if (!isIPv6(address)) return given

  const [head = [], tail = []] = address.split('::').map(groupsOf)
  const groups = [...head, ...Array<number>(8 - head.length - tail.length).fill(0), ...tail]
  const hex = groups.map((group) => group.toString(16))
  const isMapped = hex.slice(0, 6).join(':') === '0:0:0:0:0:ffff'
  if (!isMapped) return `${hex.slice(0, 4).join(':')}::/64`
  return groups
    .slice(6)
    .flatMap((group) => [group >> 8, group & 255])
    .join('.')
}

function groupsOf(text: string): number[] {
  if (text === '') return []
  return text.split(':').flatMap((group) => {
    if (!group.includes('.')) return parseInt(group, 16)
    const bytes = Buffer.from(group.split('.').map(Number))
    return [bytes.readUInt16BE(0), bytes.readUInt16BE(2)]
  })
}
