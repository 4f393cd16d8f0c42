import type { Application, RawAppOptions } from './application.ts'

/** Starts the app in this process, without listening. */
export function createApp(_options?: RawAppOptions): Promise<Application> {
  // The Vite plugin puts the app's own module in the place of this one.
  return Promise.reject(
    new Error(
      "espalier/app needs the espalier() plugin. Run this file with `espalier run` or Vitest, from an app whose Vite config has it; after a build, import 'dist/server/app.js'.",
    ),
  )
}
