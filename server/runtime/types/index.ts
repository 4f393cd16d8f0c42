export type { AppContext, Config, LifecycleHook, Service, Services } from './app.ts'
export type { AppEvent, MiddlewareEvent } from './event.ts'
export type { Middleware, Next, NextResponse } from './middleware.ts'
export type { BodyParser, RouteHandler, RouteSpec } from './route.ts'
