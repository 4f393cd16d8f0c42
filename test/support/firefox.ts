import net from 'node:net'
import { launch, type Browser } from 'puppeteer-core'
import { findProgram } from './process.ts'

/** A headless Firefox with an empty profile. It calls its maker's hosts whatever it is told, so its proxy refuses all. */
export async function launchFirefox(): Promise<Browser> {
  const executablePath = process.env.FIREFOX_PATH || findProgram(['firefox-esr', 'firefox', 'firefox.exe'])
  if (!executablePath)
    throw new Error('This test needs Firefox. Put `firefox-esr` on PATH, or its path in FIREFOX_PATH.')
  const proxy = net.createServer((socket) => socket.destroy()).unref()
  await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve))
  const { port } = proxy.address() as net.AddressInfo
  const browser = await launch({
    browser: 'firefox',
    executablePath,
    timeout: 100_000,
    extraPrefsFirefox: {
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': port,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': port,
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
      'network.dns.forceResolve': '127.0.0.1',
      'network.trr.mode': 5,
    },
  })
  return browser.once('disconnected', () => void proxy.close())
}
