export interface BaseConfig {
  name: string
  environment: string
  server: {
    host: string
    port: number
    request_timeout: number
    shutdown_timeout: number
    shutdown_delay: number
    body_limit: number
    trailing_slash: 'strict' | 'redirect'
    trust_proxy: string[]
  }
  logging: { level: 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent'; format: 'pretty' | 'json' }
}
