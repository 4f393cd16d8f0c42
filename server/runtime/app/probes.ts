import { checkH3 } from '../request/h3-private.ts'
import { checkZod } from '../schema/probe.ts'

/** Throws if the app's h3 or zod has moved a private part. A build that has run this leaves it out: see `vite/build/probes.ts`. */
export function checkDependencies(): void {
  checkH3()
  checkZod()
}
