import type { Logger } from 'pino'
import type { BaseConfig } from '../config/schema.ts'
import type { Output, Schema } from '../schema/types.ts'
import type { Empty, Exported, Known } from './objects.ts'

/** The app's running services, by name. `espalier sync` fills it from `services/`. */
export interface Services {}

/** The app's modules that types are read from. The generated files fill it. */
export interface AppModules {}

type OwnConfig<Given> = Given extends Schema ? Output<Given> : Empty

/** The built-in settings and those of `config/schema.ts`. */
export type Config = BaseConfig & OwnConfig<Exported<Exported<AppModules, 'configSchema'>, 'default'>>

/** What lifecycle hooks and services are given. */
export interface AppContext<Available = Services> {
  services: Available
  config: Config
  log: Logger
}

/** `onStart` or `onStop`. A promise that it returns is awaited. */
export type LifecycleHook = (context: AppContext) => unknown

declare const INSTANCE: unique symbol

/** What `defineService()` returns. Other services list it in their `needs`. */
export interface Service<Instance = unknown> {
  readonly [INSTANCE]: Instance
}

type InstanceOf<Definition> = Definition extends Service<infer Instance> ? Known<Instance> : unknown

export type ServiceIn<Module> = InstanceOf<Exported<Module, 'default'>>

type Needed<Needs> = AppContext<{ [Name in keyof Needs]: InstanceOf<Needs[Name]> }>

interface ServiceDefinition<Needs, Started> {
  /** Imported services. They start before this one, stop after it, and are its `services`. */
  needs?: Needs
  /** Makes the service. It may be async. */
  start: (context: Needed<Needs>) => Started
  /** Releases what `start` opened. */
  stop?: (instance: Awaited<Started>, context: Needed<Needs>) => unknown
  /** Throws if the service is down. What it returns is the check's `details`. */
  health?: (instance: Awaited<Started>) => unknown
}

export type DefineService = <Started, Needs extends Record<string, Service> = Empty>(
  definition: ServiceDefinition<Needs, Started>,
) => Service<Awaited<Started>>
