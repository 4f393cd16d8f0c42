import { styleText } from 'node:util'
import type { ViteDevServer } from 'vite'
import type { BaseConfig } from '../../runtime/config/schema.ts'

/** What `vite --port`, `--host` or Vite's own config asked for. These win over the app's config. */
export interface Chosen {
  port?: number
  host?: string | boolean
}

/** Where the dev server listens. While the config cannot be read, the variables and defaults still hold. */
export function addressOf(chosen: Chosen, config: BaseConfig | undefined): Required<Chosen> {
  const port = config?.server.port ?? (/^\d+$/.test(process.env.PORT ?? '') ? Number(process.env.PORT) : 3000)
  return { port: chosen.port ?? port, host: chosen.host ?? config?.server.host ?? (process.env.HOST || '127.0.0.1') }
}

/** Vite would print its own prefix as the URL to open. */
export function printUrls({ resolvedUrls, config }: ViteDevServer, base: string): void {
  const origins = (urls: string[] = []): string[] => urls.map((url) => new URL(url).origin)
  const [local, network] = [origins(resolvedUrls?.local), origins(resolvedUrls?.network)]
  const rows = [
    ...local.map((origin) => ['App', `${origin}${base}/`]),
    ...network.map((origin) => ['Network', `${origin}${base}/`]),
    ['Routes', `${local[0] ?? network[0]}${config.base}inspect`],
  ]
  const paint = (url: string): string => (process.stdout.isTTY && !process.env.NO_COLOR ? styleText('cyan', url) : url)
  for (const [label, url] of rows) config.logger.info(`  ${`${label}:`.padEnd(9)}${paint(url!)}`)
}
