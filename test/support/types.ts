import { createSync } from '../../server/generate/index.ts'
import { resolveFolders, type FolderOptions } from '../../server/manifest/folders.ts'
import { fixture, type Files, type Fixture } from './fixture.ts'

/** In every file of a checked app, `is<T>()(value)` compiles only if the value's type is exactly `T`. */
const ASSERTIONS = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function is<Expected>(): <Actual>(value: Same<Actual, Expected> extends true ? Actual : Actual & 'differs') => void`

/** An app whose types have been generated. */
export function typedApp(files: Files, options?: FolderOptions): Fixture {
  const app = fixture({ 'assertions.d.ts': ASSERTIONS, ...files }, "it's [an] app")
  const { problems } = createSync(resolveFolders(app.dir, options))()
  if (problems.length > 0) throw new Error(`The tree is refused: ${JSON.stringify(problems)}`)
  return app
}

/** What the real `tsc` has against an app. */
export async function typeErrors(app: Fixture, args: string[] = []): Promise<string> {
  const { status, output } = await app.run('tsc', ['--noEmit', ...args])
  return status === 0 ? output : `${output}tsc ended with ${status}`
}
