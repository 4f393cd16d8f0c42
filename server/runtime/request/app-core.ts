import type { H3 } from 'h3'
import type { Logger } from 'pino'
import type { BaseConfig } from '../config/schema.ts'
import type { RunningServices } from '../services/services.ts'
import type { AppSource } from '../table/source.ts'

/** The app, as a request sees it. */
export interface AppCore {
  readonly config: BaseConfig
  readonly log: Logger
  readonly services: RunningServices
  readonly h3: H3
  /** A new object after each save in dev, so what is derived from the app's files can be keyed by it. */
  readonly source: AppSource
  readonly dev: DevErrors | undefined
  readonly isStopping: boolean
  /** Makes a stop wait for a promise that never rejects. */
  hold(work: Promise<unknown>): void
}

/** What only the dev server may tell a client about a failure. */
export interface DevErrors {
  message(thrown: unknown): string
  details(thrown: unknown): object
  /** The error page, where the client is a browser. */
  page(thrown: unknown, accept: string | null): string | undefined
}
