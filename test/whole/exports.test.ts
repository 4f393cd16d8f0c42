import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { REPO } from '../support/fixture.ts'

const ENTRY_POINTS = ['.', './app', './client', './middleware', './page', './vite']

/** Read from the declarations, so that types are pinned as well as values. */
function exportsOf(file: string): string[] {
  const text = fs.readFileSync(file, 'utf8')
  const declared = [...text.matchAll(/^export (?:declare )?(const|function|class|interface|type) (\w+)/gm)].map(
    ([, kind, name]) => (/interface|type/.test(kind) ? `type ${name}` : name),
  )
  const listed = [...text.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, type = '', names]) =>
    names
      .split(',')
      .filter((name) => name.trim())
      .map((name) => type + name.trim().replace(/\w+ as /, '')),
  )
  const starred = [...text.matchAll(/^export (?:type )?\* from '(.*)\.ts'/gm)].flatMap(([, from]) =>
    exportsOf(path.join(file, '..', `${from}.d.ts`)),
  )
  return [...declared, ...listed, ...starred].sort()
}

test('the public API is this and no more', () => {
  const manifest = JSON.parse(fs.readFileSync(path.join(REPO, 'package.json'), 'utf8'))
  const api = Object.fromEntries(
    ENTRY_POINTS.map((entry) => [entry, exportsOf(path.join(REPO, manifest.exports[entry].types))]),
  )
  expect({ entryPoints: Object.keys(manifest.exports), api }).toMatchInlineSnapshot(`
    {
      "api": {
        ".": [
          "AppError",
          "defer",
          "defineService",
          "health",
          "middleware",
          "openapi",
          "rawBody",
          "rawForm",
          "reply",
          "route",
          "type AppContext",
          "type AppEvent",
          "type BodyParser",
          "type Config",
          "type Deferred",
          "type ErrorBody",
          "type FieldError",
          "type FormState",
          "type HealthOptions",
          "type HealthReport",
          "type LifecycleHook",
          "type Middleware",
          "type MiddlewareEvent",
          "type Next",
          "type NextResponse",
          "type OpenApiDocument",
          "type OpenApiOptions",
          "type Reply",
          "type RouteHandler",
          "type RouteSpec",
          "type Service",
          "type Services",
        ],
        "./app": [
          "createApp",
          "type App",
          "type AppOptions",
        ],
        "./client": [
          "createClient",
          "type Client",
          "type ClientError",
          "type ClientOptions",
          "type ClientResult",
          "type Routes",
        ],
        "./middleware": [
          "bearerAuth",
          "cache",
          "compress",
          "cors",
          "csrf",
          "etag",
          "rateLimit",
          "redisStore",
          "requestId",
          "requestLog",
          "securityHeaders",
          "telemetry",
          "type BearerAuthOptions",
          "type CacheOptions",
          "type CompressOptions",
          "type CorsOptions",
          "type CsrfOptions",
          "type RateLimitOptions",
          "type RateLimitStore",
          "type SecurityHeadersOptions",
        ],
        "./page": [
          "href",
          "navigate",
          "refresh",
          "usePage",
        ],
        "./vite": [
          "espalier",
          "type EspalierOptions",
        ],
      },
      "entryPoints": [
        ".",
        "./vite",
        "./app",
        "./middleware",
        "./client",
        "./page",
        "./internal",
        "./internal/client",
        "./internal/page",
        "./internal/hydrate",
        "./internal/router",
        "./tsconfig.json",
        "./package.json",
      ],
    }
  `)
})
