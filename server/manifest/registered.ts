import type { ServiceEntry } from '../runtime/table/table.ts'
import { groupBy } from './checks.ts'
import { compareNatural, withoutExtension } from './names.ts'
import type { Problem } from './problem.ts'

/**
 * The files of `middleware/` or `services/` that register themselves, in order: `x.ts` and `x/index.ts`.
 * `_x.ts` and the other files in `x/` are helpers.
 */
function registered(dir: string, names: string[]): ServiceEntry[] {
  return names
    .flatMap((relative) => {
      const name = /^([^_/][^/]*)(?:\/index)?$/.exec(withoutExtension(relative))?.[1]
      return name === undefined ? [] : { name, file: `${dir}/${relative}` }
    })
    .sort((a, b) => compareNatural(a.name, b.name) || compareNatural(a.file, b.file))
}

export function readMiddleware(dir: string, names: string[]): string[] {
  return registered(dir, names).map(({ file }) => file)
}

export function readServices(dir: string, names: string[]): ServiceEntry[] {
  return registered(dir, names).map(({ name, file }) => ({
    name: name.normalize('NFC').replace(/[-_. ]+(.)/gu, (_, letter: string) => letter.toUpperCase()),
    file,
  }))
}

export function* checkServices(services: ServiceEntry[]): Generator<Problem> {
  for (const [name, same] of groupBy(services, (service) => service.name)) {
    if (same.length > 1)
      yield {
        files: same.map(({ file }) => file),
        rule: `These services are both named "${name}".`,
        fix: 'rename one of them.',
      }
  }
}
