import type { Components } from '../../shared/page-tree.ts'

/** How a page's styles come and go. The build has links, and dev has Vite's `<style>` elements. */
export type Styles = (first: string[]) => (next: string[]) => Promise<() => void>

export type ImportEntry = (url: string) => Promise<{ default: Components }>

// What the router's files share. A minifier shortens the names of bindings, and not those of an object's properties.

/** Whether a page's entry has hydrated this document. */
export let hasStarted: boolean | undefined
/** Undefined until the router runs, and false once received bytes have taken the page's place. */
export let isRouting: boolean | undefined
export let token: string
/** Fetches styles, and gives a function that puts them in the place of the current ones. */
export let prepareStyles: ReturnType<Styles>
export let importEntry: ImportEntry
let base: string

export function markStarted(): void {
  hasStarted = true
}

export function turnOn(ownToken: string, ownBase: string, styles: ReturnType<Styles>, importer: ImportEntry): void {
  token = ownToken
  base = ownBase
  prepareStyles = styles
  importEntry = importer
  isRouting = true
}

export function turnOff(): void {
  isRouting = hasStarted = false
}

/** Whether a URL is the app's own. */
export function isWithin(url: string): boolean {
  return `${url.split(/[?#]/)[0]}/`.startsWith(`${location.origin}${base}/`)
}
