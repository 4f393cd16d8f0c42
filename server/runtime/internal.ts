// What generated code imports. It is no public API: it changes together with the generator.
export { createApplication } from './app/application.ts'
export { main } from './app/main.ts'
export type { AppSource } from './table/source.ts'
export type { AppModules, ServiceIn } from './types/app.ts'
export type { ErrorEvent, ErrorHandler, MiddlewareEvent, RawParams, RouteEvent } from './types/event.ts'
export type { FileMiddleware, LocalsBelow, LocalsOnError } from './types/middleware.ts'
export type { ErrorPageProps, LayoutProps, PageProps } from './types/page.ts'
export type { FileRoute } from './types/route.ts'
