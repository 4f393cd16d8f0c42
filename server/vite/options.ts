import { inspect } from 'node:util'
import { FOLDER_NAMES, type FolderOptions } from '../manifest/folders.ts'

/** The options of `espalier()`. */
export interface EspalierOptions extends FolderOptions {
  /** The path that the app is served below, such as `/shop`. Default: `/`. */
  base?: string
  /** Whether links and forms change the page without loading the document. Default: false. */
  navigation?: boolean
}

/** The options, checked. Folders are checked later, when Vite has given the root. */
export interface Options {
  /** Percent-encoded and without a last slash, so it is empty for an app at the root. */
  base: string
  navigation: boolean
  folders: FolderOptions
}

const NAMES = ['base', 'navigation', ...FOLDER_NAMES]

/** Vite writes the base into HTML, CSS and scripts as it is, so it holds nothing that any of them would escape. */
const BASE_PATH = /^(?:\/(?!\.\.?(?:\/|$))[\p{L}\p{M}\p{N}._~@+-]+)*\/?$/u

export function readOptions(options: EspalierOptions): Options {
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name))
  if (unknown) throw new Error(`espalier() has no option "${unknown}". Its options are: ${NAMES.join(', ')}.`)
  const { base = '', navigation = false, ...folders } = options
  if (typeof navigation !== 'boolean')
    throw new Error(`The espalier() option "navigation" is ${inspect(navigation)}. It must be true or false.`)
  return { base: readBase(base), navigation, folders }
}

function readBase(base: unknown): string {
  if (typeof base === 'string' && BASE_PATH.test(base)) return encodeURI(base.normalize('NFC').replace(/\/$/, ''))
  throw new Error(
    `The espalier() option "base" is ${inspect(base)}. It must be a path such as '/shop' or '/apps/shop': ` +
      'a slash before each name, and names of letters, digits and . _ ~ @ + - that are not "." or "..".',
  )
}
