// The runtime's own functions, with the types that an app sees.
import { checkService } from '../services/define-service.ts'
import type { DefineService } from '../types/app.ts'
import type { RawParams } from '../types/event.ts'
import type { SharedMiddleware } from '../types/middleware.ts'
import type { Empty } from '../types/objects.ts'
import type { FileRoute } from '../types/route.ts'
import { declareMiddleware } from './declaration.ts'
import { defineRoute } from './define.ts'

/** Makes a handler. Import it from the file's own `./$name` to have that file's `params` and `locals`. */
export const route = defineRoute as unknown as FileRoute<Empty, RawParams>

/** Makes a middleware for any file. To require locals from above, annotate its event: `MiddlewareEvent<{ user: User }>`. */
export const middleware = declareMiddleware as unknown as SharedMiddleware

/** Describes a service, as the default export of a file in `services/`. It starts nothing. */
export const defineService = checkService as unknown as DefineService
