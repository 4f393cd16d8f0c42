import type { Logger } from 'pino'

/** A service definition as the runtime sees it. */
export interface RawService {
  needs?: Record<string, RawService | undefined>
  start(context: RawContext): unknown
  stop?(instance: unknown, context: RawContext): unknown
  health?(instance: unknown): unknown
}

/** What services and lifecycle hooks are given. */
export interface RawContext {
  services: Record<string, unknown>
  config: unknown
  log: Logger
}

const KEYS = ['needs', 'start', 'stop', 'health']

export function isService(value: unknown): value is RawService {
  return typeof value === 'object' && typeof (value as RawService | null)?.start === 'function'
}

/** `defineService()`, without its types. It starts nothing, so tools can load a service's file safely. */
export function checkService(definition: RawService): RawService {
  if (!isService(definition)) throw new TypeError('defineService() needs a `start` function that returns the service.')
  for (const key of Object.keys(definition)) {
    if (!KEYS.includes(key))
      throw new TypeError(`defineService() has no option "${key}". Its options are: ${KEYS.join(', ')}.`)
  }
  for (const key of ['stop', 'health'] as const) {
    if (definition[key] !== undefined && typeof definition[key] !== 'function')
      throw new TypeError(`defineService()'s \`${key}\` must be a function.`)
  }
  if (Array.isArray(definition.needs))
    throw new TypeError("defineService()'s `needs` is an object of imported services, such as { db }.")
  return definition
}
