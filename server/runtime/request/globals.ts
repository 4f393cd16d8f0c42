import { copyRequest, follow, LAZY } from './copy.ts'

const adapted = new WeakSet<object>()

/**
 * Lets `new Request(event.req)` and `fetch(event.req)` work. Both read fields that only a native request has, so each
 * global gets a proxy that puts a native copy in the place of a lazy request, and changes nothing else.
 */
export function acceptLazyRequests(): void {
  if (!adapted.has(globalThis.Request)) {
    const proxy: typeof Request = new Proxy(globalThis.Request, {
      construct(Native, args: unknown[], subclass) {
        const request = Reflect.construct(Native, withNative(args), subclass === proxy ? Native : subclass) as Request
        const lazy = args.find(isLazy)
        return lazy ? follow(lazy.signal, request) : request
      },
    })
    adapted.add((globalThis.Request = proxy))
  }
  // A test's mock is left as it is, so that the test still finds its own function there.
  if (!adapted.has(globalThis.fetch) && !('mock' in globalThis.fetch)) {
    const apply = (native: typeof fetch, self: unknown, args: unknown[]): unknown => {
      try {
        return Reflect.apply(native, self, withNative(args))
      } catch (error) {
        return Promise.reject(error)
      }
    }
    adapted.add((globalThis.fetch = new Proxy(globalThis.fetch, { apply })))
  }
}

function isLazy(value: unknown): value is Request {
  return typeof value === 'object' && value !== null && LAZY in value
}

function withNative(args: unknown[]): unknown[] {
  const [input, init] = args as [unknown, RequestInit | undefined]
  if (isLazy(input)) return [copyRequest(input, init?.body ? { body: null } : {}), ...args.slice(1)]
  return isLazy(init) ? [input, copyRequest(init)] : args
}

// A class that extends Request takes the one that is there when its module loads.
acceptLazyRequests()
