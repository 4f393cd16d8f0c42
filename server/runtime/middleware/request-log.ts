import { pathOfTarget } from '../request/target.ts'
import { builtIn, sentStatusOf, type Plain } from './built-in.ts'
import { refuseOptions } from './options.ts'

/** Logs one line a request: method, path, route, status and duration in milliseconds. No query string and no header. */
export function requestLog(): Plain
export function requestLog(...given: unknown[]): Plain {
  refuseOptions('requestLog', given)
  return builtIn((event, next) => {
    const start = performance.now()
    // Read now, since a middleware further in may replace the request or its URL.
    const { method } = event.req
    // A URL object would turn `/a/../b`, which is refused, into `/b`.
    const path = pathOfTarget(event.exchange.target)
    const write = (status: number): void => {
      const duration = Math.round((performance.now() - start) * 100) / 100
      event.log.info({ method, path, route: event.route?.path, status, duration }, 'Request')
    }

    const result = next()
    if (result instanceof Promise) {
      result
        .then((answer) => write(sentStatusOf(answer)))
        .catch((err: unknown) => event.core.log.error({ err }, 'A request could not be logged'))
    } else write(sentStatusOf(result))
    return result
  })
}
