import { inspect } from 'node:util'
import { FOLDER_NAMES, type FolderOptions } from '../manifest/folders.ts'

/** The options of `espalier()`. */
export interface EspalierOptions extends FolderOptions {
  /** The path that the app is served below, such as `/shop`. Default: `/`. */
  base?: string
}

/** The options, checked. Folders are checked later, when Vite has given the root. */
export interface Options {
  /** Percent-encoded and without a last slash, so it is empty for an app at the root. */
  base: string
  folders: FolderOptions
}

const NAMES = ['base', ...FOLDER_NAMES]

/** Vite writes the base into HTML, CSS and scripts as it is, so it holds nothing that any of them would escape. */
const BASE_PATH = /^(?:\/(?!\.\.?(?:\/|$))[\p{L}\p{M}\p{N}._~@+-]+)*\/?$/u

export function readOptions(options: EspalierOptions): Options {
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name))
  if (unknown) throw new Error(`espalier() has no option "${unknown}". Its options are: ${NAMES.join(', ')}.`)
  const { base = '', ...folders } = options
  return { base: readBase(base), folders }
}

function readBase(base: unknown): string {
  if (typeof base === 'string' && BASE_PATH.test(base)) return encodeURI(base.normalize('NFC').replace(/\/$/, ''))
  throw new Error(
    `The espalier() option "base" is ${inspect(base)}. It must be a path such as '/shop' or '/apps/shop': ` +
      'a slash before each name, and names of letters, digits and . _ ~ @ + - that are not "." or "..".',
  )
}
