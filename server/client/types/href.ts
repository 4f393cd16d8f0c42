import type { Empty, Exported } from '../../runtime/types/objects.ts'
import type { ParamsOption, Scalar } from './call.ts'
import type { Routes } from './client.ts'

/** Only the names in the path are read. A handler's schemas are not, or it could not link to its own route. */
type ParamsAt<Path> = Exported<Exported<Routes, Path>, 'params'>

type Field = Scalar | readonly Field[] | ReadonlySet<Field> | { [name: string]: Field }

type HrefOptions<Params> = ParamsOption<Params, Empty> & {
  query?: Record<string, Field> | URLSearchParams
}

/** The compiler's own words for a missing argument would not say what belongs in it. */
type Alone<Path> =
  Empty extends ParamsAt<Path> ? Path : `This path has params. Add { params: { ${keyof ParamsAt<Path> & string} } }`

export interface Href {
  <Path extends keyof Routes>(path: Alone<Path>): string
  <Path extends keyof Routes>(path: Path, options: HrefOptions<ParamsAt<Path>>): string
}
