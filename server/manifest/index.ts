import type { RouteEntry, RouteTable, Scope } from '../runtime/table/table.ts'
import { checkFolders, checkGuards, checkMounts, checkPublicFiles, checkRivals, rivals } from './checks.ts'
import type { Folders } from './folders.ts'
import { list, type Listing } from './list.ts'
import { compareText } from './names.ts'
import type { Problem } from './problem.ts'
import { checkServices, readMiddleware, readServices } from './registered.ts'
import { ancestry, readRouteFiles, type Claim, type Folder } from './route-files.ts'

/** What file names say about an app. With any problem, the tree is refused and the table must not be served. */
export interface Manifest {
  table: RouteTable
  problems: Problem[]
}

export function scan(folders: Folders): Manifest {
  return createManifest(folders, list(folders))
}

/** The result does not depend on the order of the listing. */
export function createManifest(folders: Folders, listing: Listing): Manifest {
  const tree = readRouteFiles(folders.routes, (listing.routes?.files ?? []).toSorted(compareText))
  const groups = rivals(tree.claims)
  const publicFiles = listing.public.files.toSorted(compareText)
  const services = readServices(folders.services, listing.services.files)

  const problems = [
    ...checkListing(folders, listing),
    ...tree.problems,
    ...groups.flatMap((claims) => [...checkRivals(claims)]),
    ...checkFolders(tree.folders),
    ...checkMounts(tree.claims),
    ...checkGuards(tree.claims, tree.folders),
    ...checkPublicFiles(tree.claims, folders.public, publicFiles),
    ...checkServices(services),
  ]

  return {
    table: {
      middleware: readMiddleware(folders.middleware, listing.middleware.files),
      rootScope: folders.routes,
      scopes: Object.fromEntries(tree.folders.filter(isScope).map((folder) => [folder.dir, scopeOf(folder)])),
      routes: groups.flatMap(entriesOf).sort((a, b) => compareText(a.path, b.path) || compareText(a.file, b.file)),
      publicFiles,
      services,
      lifecycle: listing.lifecycle,
      configSchema: listing.configSchema,
      configLoad: listing.configLoad,
    },
    // A file with optional segments can break one rule at several URLs.
    problems: [...new Map(problems.map((problem) => [JSON.stringify([problem.files, problem.fix]), problem])).values()],
  }
}

function* checkListing(folders: Folders, listing: Listing): Generator<Problem> {
  if (!listing.routes) {
    yield {
      files: [`${folders.routes}/`],
      rule: 'The routes folder does not exist.',
      fix: 'create it, or name another with espalier({ routes }).',
    }
  }
  for (const name of listing.routes?.lookalikes.toSorted(compareText) ?? []) {
    yield {
      files: [`${folders.routes}/${name}/`],
      rule: 'This folder is named like a special file, but nothing in it would be loaded.',
      fix: `make it a file, or give it another name, such as _lib/.`,
    }
  }
  // Only here does a missing folder open the app up: a missing route or service shows itself.
  for (const name of listing.middleware.dangling?.toSorted(compareText) ?? []) {
    if (name.includes('/')) continue
    yield {
      files: [`${folders.middleware}/${name}`],
      rule: 'This symlink leads nowhere, so the middleware that it stands for would be skipped.',
      fix: 'point it at a folder that exists, or remove it.',
    }
  }
  for (const key of ['routes', 'middleware', 'services', 'public'] as const) {
    for (const name of listing[key]?.cycles.toSorted(compareText) ?? []) {
      yield {
        files: [`${folders[key]}/${name}`],
        rule: 'This symlink makes a cycle.',
        fix: 'remove it, or point it at a folder that does not contain it.',
      }
    }
  }
}

function isScope(folder: Folder): boolean {
  return Object.keys(folder.special).length > 0
}

function scopeOf(folder: Folder): Scope {
  return Object.fromEntries(Object.entries(folder.special).map(([role, files]) => [role, files[0]]))
}

/** A page joins the other files of its URL. It has an entry of its own only where none of them takes GET. */
function entriesOf(claims: Claim[]): RouteEntry[] {
  const page = claims.find((claim) => claim.isPage)?.file
  const hasData = claims.some((claim) => !claim.isPage && (claim.method ?? 'GET') === 'GET')
  return claims
    .filter((claim) => !(claim.isPage && hasData))
    .map(({ kind, path, segments, file, folder, method, isPage }) => ({
      kind,
      path,
      file,
      method: isPage && kind === 'route' ? 'GET' : method,
      page,
      scopes: ancestry(folder)
        .filter(isScope)
        .map((scope) => scope.dir),
      segments,
    }))
}
