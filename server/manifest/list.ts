import fs from 'node:fs'
import path from 'node:path'
import { globSync, type Path } from 'glob'
import type { Folders } from './folders.ts'
import { CODE_EXTENSIONS, isCodeFile, isHidden, isSpecialName } from './names.ts'

/** The content of one folder. Names are relative to it, with forward slashes, in no order. */
interface FolderListing {
  files: string[]
  /** Folders that have the name of a special file. */
  lookalikes: string[]
  /** Links that lead back to a folder above them. */
  cycles: string[]
  /** Links that lead nowhere and may have been folders. The folder itself is ''. */
  dangling?: string[]
}

/** Everything that the manifest is made from. */
export interface Listing {
  /** Undefined where the folder does not exist. */
  routes: FolderListing | undefined
  middleware: FolderListing
  services: FolderListing
  public: FolderListing
  lifecycle?: string
  configSchema?: string
  configLoad?: string
}

export function list(folders: Folders): Listing {
  const { root } = folders
  const code = (folder: string): FolderListing => listFolder(path.resolve(root, folder), true)
  return {
    routes: fs.existsSync(path.resolve(root, folders.routes)) ? code(folders.routes) : undefined,
    middleware: code(folders.middleware),
    services: code(folders.services),
    public: listFolder(path.resolve(root, folders.public), false),
    lifecycle: findModule(root, folders.lifecycle),
    configSchema: findModule(root, `${folders.config}/schema`),
    configLoad: findModule(root, `${folders.config}/load`),
  }
}

function findModule(root: string, name: string): string | undefined {
  const candidates = isCodeFile(name) ? [name] : CODE_EXTENSIONS.map((extension) => `${name}.${extension}`)
  return candidates.find((file) => fs.existsSync(path.resolve(root, file)))
}

function listFolder(folder: string, codeOnly: boolean): FolderListing {
  const listing: FolderListing = { files: [], lookalikes: [], cycles: [] }
  const top = realPath(folder)
  if (top === undefined) return isLink(folder) ? { ...listing, dangling: [''] } : listing

  const isSkipped = (entry: Path): boolean => isHidden(entry.name) || (codeOnly && entry.name.startsWith('_'))
  const entries = globSync('**/*', {
    cwd: top,
    dot: true,
    follow: true,
    withFileTypes: true,
    ignore: { childrenIgnored: (entry) => entry.fullpath() !== top && (isSkipped(entry) || isCycle(entry, top)) },
  })

  for (const entry of entries) {
    if (isHidden(entry.name)) continue
    const name = entry.relativePosix()
    const type = typeOf(entry)
    if (type === 'folder' && codeOnly && isSpecialName(entry.name)) listing.lookalikes.push(name)
    else if (type === 'folder' && isSkipped(entry)) continue
    else if (type === 'loop' || (type === 'folder' && isCycle(entry, top))) listing.cycles.push(name)
    // A dangling link to code stays listed, so that a missing guard fails by name and is not skipped.
    else if (codeOnly ? type !== 'folder' && isCodeFile(entry.name) : type === 'file') listing.files.push(name)
    else if (type === 'other' && isLink(entry.fullpath()) && !isSkipped(entry)) (listing.dangling ??= []).push(name)
  }
  return listing
}

function typeOf(entry: Path): 'file' | 'folder' | 'loop' | 'other' {
  try {
    const target = entry.isFile() || entry.isDirectory() ? entry : fs.statSync(entry.fullpath())
    return target.isDirectory() ? 'folder' : target.isFile() ? 'file' : 'other'
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ELOOP' ? 'loop' : 'other'
  }
}

function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file).isSymbolicLink()
  } catch {
    return false
  }
}

function isCycle(entry: Path, top: string): boolean {
  const target = entry.isSymbolicLink() ? realPath(entry.fullpath()) : undefined
  if (target === undefined) return false
  for (let above = entry.parent; above; above = above.parent) {
    if (path.join(realPath(above.fullpath()) ?? '', path.sep).startsWith(path.join(target, path.sep))) return true
    if (above.fullpath() === top) break
  }
  return false
}

export function realPath(file: string): string | undefined {
  try {
    return fs.realpathSync(file)
  } catch {
    return undefined
  }
}
