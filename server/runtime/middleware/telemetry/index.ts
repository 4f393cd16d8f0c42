import { builtIn, type Plain } from '../built-in.ts'
import { refuseOptions } from '../options.ts'
import { Tracing } from './tracing.ts'

let tracing: Tracing | undefined
let loading: Promise<Tracing | Error> | undefined

/** Gives each request an OpenTelemetry server span, and records its duration. It needs `@opentelemetry/api`. */
export function telemetry(): Plain
export function telemetry(...given: unknown[]): Plain {
  refuseOptions('telemetry', given)
  const loaded = (loading ??= load())
  return builtIn((event, next) => {
    if (tracing) return tracing.observe(event, next)
    return loaded.then((result) => {
      if (result instanceof Error) throw result
      return result.observe(event, next)
    })
  })
}

/** A static import would make every app need the package. */
async function load(): Promise<Tracing | Error> {
  try {
    return (tracing = new Tracing(await import('@opentelemetry/api')))
  } catch (cause) {
    return new Error('telemetry() needs the package @opentelemetry/api. Install it, then restart or build again.', {
      cause,
    })
  }
}
