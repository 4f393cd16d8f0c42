import { defineWebSocketHandler, H3Event, HTTPResponse, onDispose, toResponse } from 'h3'
import { checkPrivateParts } from '../errors/moved.ts'

// All that the framework knows of h3's insides. The event is built here, and h3's helpers look in these places.

/** Where an event keeps `res`, and `res` its headers. */
export const STAGED: unique symbol = Symbol.for('h3.internal.event.res')
export const STAGED_HEADERS: unique symbol = Symbol.for('h3.internal.event.res.headers')
/** On an event that `onDispose` was called with. */
export const DISPOSE: symbol = Symbol.for('h3.internal.event.dispose')
/** What handlers return for "not mine" and for "I wrote the Node response myself". */
export const NOT_FOUND: symbol = Symbol.for('h3.notFound')
export const HANDLED: symbol = Symbol.for('h3.handled')
/** On the `HTTPResponse` of any copy of h3. */
export const HTTP_RESPONSE: symbol = Symbol.for('h3.HTTPResponse')
/** Where WebSocket handlers leave their hooks, on `event.context`. */
export const WEBSOCKET_HOOKS: symbol = Symbol.for('crossws.hooks')

type Members = Omit<H3Event, 'app' | 'req' | 'url' | 'res' | 'runtime' | 'method' | 'waitUntil'>

function H3Members(): void {}
H3Members.prototype = H3Event.prototype

/** All of `H3Event` but its constructor, which parses the URL. */
export const EventBase: new () => Members = H3Members as unknown as new () => Members

/** Throws if the installed h3 keeps any of the above elsewhere. */
export function checkH3(): void {
  const event = (): H3Event => new H3Event({ url: 'http://localhost/', method: 'GET' } as Request)
  const marks = (symbol: symbol, use: (event: H3Event) => object): boolean => symbol in use(event())
  checkPrivateParts('h3', '2.1', {
    'the fields of an event': () =>
      Object.keys(event()).every((key) => ['app', 'req', 'url', 'context'].includes(key)) &&
      Object.assign(new EventBase(), { url: new URL('http://localhost/a') }).path === '/a',
    'where event.res is kept': () => marks(STAGED, (one) => one.res && one),
    'where staged headers are kept': () => marks(STAGED_HEADERS, ({ res }) => res.headers && res),
    'where onDispose keeps its callbacks': () => marks(DISPOSE, (one) => (onDispose(one, () => {}), one)),
    'where WebSocket hooks are kept': () =>
      marks(WEBSOCKET_HOOKS, (one) => (defineWebSocketHandler({})(one), one.context)),
    'the mark of an HTTPResponse': () => HTTP_RESPONSE in new HTTPResponse(null),
    'what a Node handler returns': () => (toResponse(HANDLED, event()) as Response).body === null,
  })
}
