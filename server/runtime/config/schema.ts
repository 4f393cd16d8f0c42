import { isIP } from 'node:net'
import * as z from 'zod/mini'
import type { $ZodType } from 'zod/v4/core'
import type { LogSettings } from '../log/index.ts'

/** The keys that every app has. Times are in seconds, and may have fractions. */
export interface BaseConfig {
  /** The app's name. Default: the package's. */
  name: string
  /** Picks `config/<environment>.yaml`. It is `APP_ENVIRONMENT`, else `NODE_ENV`; a config file cannot set it. */
  environment: string
  /** How requests are served. */
  server: {
    /** The address to listen on; `0.0.0.0` in a container. Also `HOST`. Default: `127.0.0.1`. */
    host: string
    /** The port to listen on; 0 picks a free one. Also `PORT`. Default: 3000. */
    port: number
    /** Seconds for a response to start before the client gets a 504; 0 is no limit. Default: 30. */
    request_timeout: number
    /** Seconds that a client may take none of the output waiting for it before it is cut off; 0 is no limit. Default: 60. */
    send_timeout: number
    /** Seconds that requests get to finish at a stop. Default: 10. */
    shutdown_timeout: number
    /** Seconds to go on serving after a signal, with health DOWN, so that a load balancer notices. Default: 0. */
    shutdown_delay: number
    /** The largest request body, in bytes. Default: 2097152 (2 MiB). */
    body_limit: number
    /** `redirect` answers 308 where a URL misses a route only by its last slash. Default: `strict`. */
    trailing_slash: 'strict' | 'redirect'
    /** Addresses and CIDR ranges whose `X-Forwarded-*` headers count. Default: none. */
    trust_proxy: string[]
  }
  /** What is logged, and how. */
  logging: LogSettings
}

/** A timer that is set any longer fires at once. */
const MAX_SECONDS = 2_147_483

/** The rules for the built-in keys. They use `zod/mini`, so that an app without zod bundles little of it. */
export function baseSchema(): $ZodType<BaseConfig> {
  const text = z.string().check(z.minLength(1))
  const seconds = z.number().check(z.gte(0), z.lte(MAX_SECONDS))
  const proxy = z.string().check(z.refine(isRange, 'Expected an IP address or a CIDR range'))
  return z.object({
    name: z.string(),
    environment: text,
    server: z.object({
      host: text,
      port: z.int().check(z.gte(0), z.lte(65_535)),
      request_timeout: seconds,
      send_timeout: seconds,
      shutdown_timeout: seconds,
      shutdown_delay: seconds,
      body_limit: z.int().check(z.gte(0)),
      trailing_slash: z.enum(['strict', 'redirect']),
      trust_proxy: z.array(proxy),
    }),
    logging: z.object({
      level: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']),
      format: z.enum(['pretty', 'json']),
    }),
  })
}

export function baseDefaults(name: string, environment: string, isDev: boolean): BaseConfig {
  return {
    name,
    environment,
    server: {
      host: '127.0.0.1',
      port: 3000,
      request_timeout: 30,
      send_timeout: 60,
      shutdown_timeout: 10,
      shutdown_delay: 0,
      body_limit: 2 ** 21,
      trailing_slash: 'strict',
      trust_proxy: [],
    },
    logging: { level: 'info', format: isDev ? 'pretty' : 'json' },
  }
}

function isRange(entry: string): boolean {
  const [, address = '', bits = '0'] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(entry) ?? []
  const family = isIP(address)
  return family !== 0 && Number(bits) <= (family === 4 ? 32 : 128)
}
