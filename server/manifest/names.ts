import { METHODS, type Method } from '../runtime/table/table.ts'

export const CODE_EXTENSIONS: string[] = ['ts', 'tsx', 'mts', 'js', 'jsx', 'mjs']
export const SPECIAL_NAMES: string[] = ['_middleware', '_error', '_fallback', '_mount', '_slash', '_layout']

const CODE = new RegExp(`\\.(?:${CODE_EXTENSIONS.join('|')})$`)
const NEVER_LOADED = /\.(?:test|spec)\.|\.d\.m?ts$/
const METHOD_SUFFIX = new RegExp(`\\.(${METHODS.join('|').toLowerCase()})$`)
const PAGE = /\.page\.[jt]sx$/

/** The parts of a file's name: `users.get.ts` has the stem `users`. */
export interface FileName {
  stem: string
  method?: Method
  isPage?: boolean
}

export function isCodeFile(name: string): boolean {
  return CODE.test(name) && !NEVER_LOADED.test(name)
}

export function isHidden(name: string): boolean {
  return name.startsWith('.') && name !== '.well-known'
}

export function isSpecialName(name: string): boolean {
  return SPECIAL_NAMES.includes(parseFileName(name).stem)
}

export function isGroup(folderName: string): boolean {
  return /^\(.+\)$/s.test(folderName)
}

/** A file's folder, or nothing for a name at the top. */
export function parentOf(file: string): string {
  return file.slice(0, Math.max(file.lastIndexOf('/'), 0))
}

export function withoutExtension(file: string): string {
  return file.replace(CODE, '')
}

export function parseFileName(name: string): FileName {
  if (PAGE.test(name)) return { stem: name.replace(PAGE, ''), isPage: true }
  const stem = withoutExtension(name)
  const suffix = METHOD_SUFFIX.exec(stem)
  return suffix ? { stem: stem.slice(0, suffix.index), method: suffix[1]!.toUpperCase() as Method } : { stem }
}

/** Orders by code unit, so that the result is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}

/** Like `compareText`, but a run of digits counts by its value: `2.x` comes before `10.x`. */
export function compareNatural(a: string, b: string): number {
  const key = (name: string): string => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(32, '0'))
  return compareText(key(a), key(b)) || compareText(a, b)
}
