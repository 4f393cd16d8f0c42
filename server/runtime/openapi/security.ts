import { isDeepStrictEqual } from 'node:util'
import { ModuleError } from '../errors/module-error.ts'
import type { SecurityScheme } from '../types/security.ts'
import type { Endpoint, Guard } from './endpoints.ts'
import type { Operation } from './types.ts'

/** The ways to satisfy every guard: one scheme of each, or none of one that is optional. */
export function securityOf(guards: Guard[]): Operation['security'] {
  let ways: string[][] = [[]]
  for (const { security = {}, optional } of guards) {
    const choices = Object.keys(security).map((name) => [name])
    if (optional || choices.length === 0) choices.push([])
    const joined = ways.flatMap((way) => choices.map((choice) => [...new Set([...way, ...choice])]))
    ways = [...new Map(joined.map((way) => [way.toSorted().join(), way])).values()]
  }
  if (ways.flat().length === 0) return undefined
  return ways.map((way) => Object.fromEntries(way.map((name) => [name, []])))
}

export function schemesOf(endpoints: Endpoint[]): Record<string, SecurityScheme> | undefined {
  const schemes = new Map<string, { scheme: SecurityScheme; file: string }>()
  for (const { security = {}, file } of new Set(endpoints.flatMap(({ guards }) => guards))) {
    for (const [name, given] of Object.entries(security)) {
      const scheme = JSON.parse(JSON.stringify(given)) as SecurityScheme
      const first = schemes.get(name)
      if (!first) schemes.set(name, { scheme, file })
      else if (!isDeepStrictEqual(first.scheme, scheme)) {
        throw new ModuleError(
          file,
          `declares a security scheme "${name}" that differs from the one of that name in ${first.file}. Rename one, or share it.`,
        )
      }
    }
  }
  return schemes.size === 0 ? undefined : Object.fromEntries([...schemes].map(([name, { scheme }]) => [name, scheme]))
}
