import { expand, shapeOf } from './pattern.ts'
import type { Problem } from './problem.ts'
import { ancestry, type Claim, type Folder } from './route-files.ts'

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** Claims that compete for the same requests. */
export function rivals(claims: Claim[]): Claim[][] {
  return [...groupBy(claims, ({ kind, shape }) => `${kind === 'route' ? 'url' : 'prefix'} ${shape}`).values()]
}

export function* checkRivals(claims: Claim[]): Generator<Problem> {
  if (claims.length === 1) return
  const { kind, path, folder } = claims[0]!
  const files = claims.map((claim) => claim.file)
  const pages = claims.filter((claim) => claim.isPage)
  const methods = claims.filter((claim) => !claim.isPage).map((claim) => claim.method)
  const methodsDiffer =
    methods.length <= 1 || (!methods.includes(undefined) && new Set(methods).size === methods.length)

  if (pages.length > 1 || !methodsDiffer || claims.some((claim) => claim.kind === 'mount')) {
    yield kind === 'route'
      ? {
          files,
          rule: `These files serve the same URL, ${path}.`,
          fix: 'keep one, or give each a different method suffix, such as .get and .post.',
        }
      : { files, rule: `The prefix ${path} can have one _fallback or one _mount.`, fix: 'keep one of them.' }
  } else if (pages.length === 1 && claims.some((claim) => claim.folder !== folder || claim.path !== path)) {
    yield {
      files,
      rule: `The page at ${path} and its data file must share a folder and a name, so that the same middleware guards both.`,
      fix: 'put them side by side, as in [id].page.tsx and [id].ts.',
    }
  }
}

export function* checkFolders(folders: Folder[]): Generator<Problem> {
  for (const { dir, special, serves } of folders) {
    for (const files of Object.values(special)) {
      if (files.length > 1)
        yield { files, rule: `${dir}/ can have only one of these.`, fix: 'merge them into one file.' }
    }
    if (special.middleware && !serves) {
      yield {
        files: special.middleware,
        rule: 'This middleware has nothing to wrap: no route is in its folder or below it.',
        fix: `move the routes that it should guard into ${dir}/, or delete it.`,
      }
    }
  }
}

/** The shapes of every prefix that a claim is at or below, from the root's to its own. */
function prefixShapes({ shape }: Claim): string[] {
  const shapes = [shape]
  for (let end = shape.length; end > 0;) shapes.push(shape.slice(0, (end = shape.lastIndexOf('/', end - 1))))
  return shapes
}

export function* checkMounts(claims: Claim[]): Generator<Problem> {
  const mounts = groupBy(
    claims.filter((claim) => claim.kind === 'mount'),
    (claim) => claim.shape,
  )
  if (mounts.size === 0) return
  for (const claim of claims) {
    // Two owners of one prefix are rivals, and reported as such.
    const above = prefixShapes(claim).slice(claim.kind === 'route' ? 0 : 1)
    for (const mount of above.flatMap((shape) => mounts.get(shape) ?? [])) {
      if (mount.file === claim.file) continue
      yield {
        files: [claim.file, mount.file],
        rule: `${claim.path} is at or below a mount, which hands all of ${mount.path} to another app.`,
        fix: 'move the route elsewhere, or into the mounted app.',
      }
    }
  }
}

export function* checkGuards(claims: Claim[], folders: Folder[]): Generator<Problem> {
  const guards = groupBy(
    folders
      .filter((folder) => folder.special.middleware && folder.parent && !folder.isGroup && !folder.fault)
      // Without its own segment, an optional folder would seem to guard all of its siblings.
      .flatMap((folder) =>
        expand(folder.parts.slice(0, -1)).map((url) => ({ folder, url: [...url, folder.parts.at(-1)!.segment] })),
      ),
    ({ url }) => shapeOf(url),
  )
  if (guards.size === 0) return

  for (const claim of claims) {
    const shapes = prefixShapes(claim).filter((shape) => guards.has(shape))
    if (shapes.length === 0) continue
    const above = ancestry(claim.folder)
    for (const { folder } of shapes.flatMap((shape) => guards.get(shape)!)) {
      if (above.includes(folder)) continue
      const shared = ancestry(folder)
      if (above.some((group) => group.isGroup && !shared.includes(group))) continue
      yield {
        files: [claim.file, ...folder.special.middleware!],
        rule: `${claim.path} looks guarded and is not: its file lies outside ${folder.dir}/.`,
        fix: `move the file into ${folder.dir}/, or into a group such as (public)/ to say that it is meant to be unguarded.`,
      }
    }
  }
}

export function* checkPublicFiles(claims: Claim[], dir: string, names: string[]): Generator<Problem> {
  const byShape = new Map(names.map((name) => [shapeOf(name.normalize('NFC').split('/')), name]))
  for (const { kind, shape, file, path } of claims) {
    const name = kind === 'route' ? byShape.get(shape) : undefined
    if (name !== undefined)
      yield {
        files: [file, `${dir}/${name}`],
        rule: `A public file has this route's URL, ${path}.`,
        fix: 'rename or delete one of them.',
      }
  }
  const reserved = [
    ...claims.filter(({ segments }) => segments[0] === '_espalier').map((claim) => claim.file),
    ...names.filter((name) => name.startsWith('_espalier/')).map((name) => `${dir}/${name}`),
  ]
  if (reserved.length > 0)
    yield { files: reserved, rule: 'URLs under /_espalier/ belong to the framework.', fix: 'use another name.' }
}
