import type { H3 } from 'h3'
import type { AppManifest } from '../table/manifest.ts'
import type { Config, LifecycleHook, Services } from '../types/app.ts'
import type { DeepPartial } from '../types/objects.ts'

/** The options of `createApp()`. */
export interface AppOptions {
  /** Settings that win over every file and variable. */
  config?: DeepPartial<Config>
  /** Stand-ins, which are neither started nor stopped. Each needs only the members that will be used. */
  services?: keyof Services extends never
    ? Record<string, never>
    : { [Name in keyof Services]?: StandIn<Services[Name]> }
  /** Runs after the `onStart` of `lifecycle.ts`. */
  onStart?: LifecycleHook | readonly LifecycleHook[]
  /** Runs after the `onStop` of `lifecycle.ts`. */
  onStop?: LifecycleHook | readonly LifecycleHook[]
}

/** A fake may also have members of its own, such as a list of the calls that it got. */
type StandIn<Instance> = Instance | DeepPartial<Instance> | (DeepPartial<Instance> & Record<string, unknown>)

/** A started app. Its functions are bound, so each can be passed on alone. */
export interface App {
  readonly name: string
  readonly config: Config
  readonly services: Services
  /** The routes and services, as their file names give them. */
  readonly manifest: AppManifest
  readonly h3: H3
  /** Answers a request for a path or URL, without a socket. */
  readonly request: (input: string | URL | Request, init?: RequestInit) => Promise<Response>
  /** Answers a request, without a socket. */
  readonly fetch: (request: Request) => Promise<Response>
  /** Listens on `server.host` and `server.port`. */
  readonly listen: () => Promise<{ url: string }>
  /** Listens until the signal aborts, then stops. */
  readonly runUntil: (signal: AbortSignal) => Promise<void>
  /** Lets requests finish, then runs `onStop` and stops the services. What fails is logged, and never rejects. */
  readonly stop: () => Promise<void>
}

/** Starts the app in this process, without listening. */
export function createApp(_options?: AppOptions): Promise<App> {
  // The Vite plugin puts the app's own module in the place of this one.
  return Promise.reject(
    new Error(
      "espalier/app needs the espalier() plugin. Run this file with `espalier run` or Vitest, from an app whose Vite config has it; after a build, import 'dist/server/app.js'.",
    ),
  )
}
