import type { AppSource } from '../app/source.ts'
import type { BaseConfig } from './schema.ts'

export async function loadConfig(
  source: AppSource,
  overrides: object = {},
): Promise<{ config: BaseConfig; warnings: string[] }> {
  const given = overrides as Partial<BaseConfig>
  const config: BaseConfig = {
    name: source.name,
    environment: process.env.NODE_ENV ?? 'production',
    server: {
      host: process.env.HOST ?? '127.0.0.1',
      port: Number(process.env.PORT ?? 3000),
      request_timeout: 30,
      shutdown_timeout: 10,
      shutdown_delay: 0,
      body_limit: 2 ** 21,
      trailing_slash: 'strict',
      trust_proxy: [],
      ...given.server,
    },
    logging: { level: 'info', format: 'json', ...given.logging },
  }
  return { config, warnings: [] }
}
