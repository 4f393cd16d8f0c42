// The runtime's own functions, with the types that an app sees.
import { checkService } from '../app/define-service.ts'
import { defineMiddleware, defineRoute } from '../routing/define.ts'
import type { DefineService } from './app.ts'
import type { RawParams } from './event.ts'
import type { SharedMiddleware } from './middleware.ts'
import type { Empty } from './objects.ts'
import type { FileRoute } from './route.ts'

/** Makes a handler. Import it from the file's own `./$name` to have that file's `params` and `locals`. */
export const route = defineRoute as unknown as FileRoute<Empty, RawParams>

/** Makes a middleware for any file. To require locals from above, annotate its event: `MiddlewareEvent<{ user: User }>`. */
export const middleware = defineMiddleware as unknown as SharedMiddleware

/** Describes a service, as the default export of a file in `services/`. It starts nothing. */
export const defineService = checkService as unknown as DefineService
