import { BlockList, isIP } from 'node:net'

/** srvx takes a list of exact addresses and asks only its `includes`, so this one answers for ranges too. */
class ProxyList extends Array<string> {
  readonly ranges = new BlockList()

  override includes(address: string): boolean {
    const family = isIP(address)
    return family !== 0 && this.ranges.check(address, family === 4 ? 'ipv4' : 'ipv6')
  }
}

/** `server.trust_proxy` in the form that srvx takes. The config's schema has checked each entry. */
export function proxyList(entries: readonly string[]): string[] | undefined {
  if (entries.length === 0) return undefined
  const list = new ProxyList()
  for (const entry of entries) {
    const [address, bits] = entry.split('/') as [string, string?]
    const isV4 = isIP(address) === 4
    list.ranges.addSubnet(address, bits === undefined ? (isV4 ? 32 : 128) : Number(bits), isV4 ? 'ipv4' : 'ipv6')
  }
  return list
}
