import type { Method, RouteEntry, Scope, Segment } from '../runtime/table/table.ts'
import { isGroup, parentOf, parseFileName, SPECIAL_NAMES, type FileName } from './names.ts'
import { checkParts, expand, parsePart, pathOf, shapeOf, type Fault, type Part } from './pattern.ts'
import type { Problem } from './problem.ts'

export interface Folder {
  /** Relative to the app. */
  dir: string
  parent: Folder | undefined
  isGroup: boolean
  /** What the folder and those above it add to a URL. */
  parts: Part[]
  fault?: Fault
  special: Partial<Record<keyof Scope, string[]>>
  /** Whether any file in or below the folder answers requests. */
  serves: boolean
}

/** One file at one URL, before files that share the URL are compared. */
export interface Claim {
  kind: RouteEntry['kind']
  file: string
  folder: Folder
  segments: Segment[]
  path: string
  shape: string
  method?: Method
  isPage?: boolean
}

interface RouteFiles {
  folders: Folder[]
  claims: Claim[]
  problems: Problem[]
}

const SCOPED = new Map<string, keyof Scope>([
  ['_middleware', 'middleware'],
  ['_error', 'error'],
  ['_layout', 'layout'],
])

/** Says what each file in the routes folder is, from its name alone. */
export function readRouteFiles(top: string, names: string[]): RouteFiles {
  const folders = new Map<string, Folder>()
  const claims: Claim[] = []
  const problems: Problem[] = []

  const folderAt = (dir: string): Folder => {
    let folder = folders.get(dir)
    if (!folder) folders.set(dir, (folder = makeFolder(dir, dir === top ? undefined : folderAt(parentOf(dir)))))
    return folder
  }

  for (const relative of names) {
    const file = `${top}/${relative}`
    const folder = folderAt(parentOf(file))
    const name = parseFileName(file.slice(folder.dir.length + 1))
    const role = scopedRole(name)
    if (role) {
      ;(folder.special[role] ??= []).push(file)
      continue
    }
    const misnamed = checkName(name)
    if (!misnamed) for (const above of ancestry(folder)) above.serves = true
    const result = misnamed ?? folder.fault ?? claimsOf(file, folder, name)
    if (Array.isArray(result)) claims.push(...result)
    else problems.push({ files: [file], ...result })
  }
  for (const { special } of folders.values()) pairLayout(special)
  return { folders: [...folders.values()], claims, problems }
}

/** Beside a `_layout.tsx` or `.jsx`, a `_layout` without JSX is its data file. Alone, it is the component. */
function pairLayout(special: Folder['special']): void {
  const { layout = [] } = special
  const data = layout.filter((file) => !file.endsWith('x'))
  if (data.length === 0 || data.length === layout.length) return
  special.layout = layout.filter((file) => !data.includes(file))
  special.layoutData = data
}

/** A folder and those that contain it, root first. */
export function ancestry(folder: Folder): Folder[] {
  const folders = folder.parent ? ancestry(folder.parent) : []
  folders.push(folder)
  return folders
}

function makeFolder(dir: string, parent: Folder | undefined): Folder {
  const folder: Folder = {
    dir,
    parent,
    isGroup: false,
    parts: parent?.parts ?? [],
    fault: parent?.fault,
    special: {},
    serves: false,
  }
  if (!parent) return folder
  const name = dir.slice(parent.dir.length + 1)
  // A group's name is in no URL, but it is in import paths, which cannot hold these either.
  if (isGroup(name) && !/[#?]/.test(name)) return { ...folder, isGroup: true }
  const part = parsePart(name)
  return 'rule' in part ? { ...folder, fault: part } : { ...folder, parts: [...folder.parts, part] }
}

function scopedRole({ stem, method, isPage }: FileName): keyof Scope | undefined {
  if (isPage) return stem === '_error' ? 'errorPage' : undefined
  return method ? undefined : SCOPED.get(stem)
}

function checkName({ stem, method, isPage }: FileName): Fault | undefined {
  if (/^\+?middleware$/i.test(stem) && !method && !isPage) {
    return {
      rule: 'This file is named like a guard, but would be served as a route.',
      fix: 'name it _middleware; to serve the URL /middleware, use middleware/index.',
    }
  }
  const isKnown = stem === '_slash' || (!method && (stem === '_fallback' || (stem === '_mount' && !isPage)))
  if (isKnown || !stem.startsWith('_')) return undefined
  if (SPECIAL_NAMES.includes(stem))
    return { rule: `${stem} takes no such suffix.`, fix: `name the file ${stem} and nothing more.` }
  return {
    rule: `A name that starts with "_" must be one of ${SPECIAL_NAMES.join(', ')}.`,
    fix: 'correct the spelling, move a helper into a folder such as _lib/, or write %5F for a URL that starts with "_".',
  }
}

function claimsOf(file: string, folder: Folder, { stem, method, isPage }: FileName): Claim[] | Fault {
  const kind = stem === '_fallback' ? 'fallback' : stem === '_mount' ? 'mount' : 'route'
  let { parts } = folder
  if (kind === 'route' && stem !== 'index') {
    const part = stem === '_slash' ? { segment: '' } : parsePart(stem)
    if ('rule' in part) return part
    parts = [...parts, part]
  }
  return (
    checkParts(parts, kind !== 'route') ??
    expand(parts).map((url) => {
      const segments = kind === 'route' && url.length === 0 ? [''] : url
      return { kind, file, folder, segments, path: pathOf(segments), shape: shapeOf(segments), method, isPage }
    })
  )
}
