import type { Components } from '../../shared/page-tree.ts'

/** How a page's styles come and go. The build has links, and dev has Vite's `<style>` elements. */
export type Styles = (first: string[]) => (next: string[]) => Promise<() => void>

/** What the router's files share. `start` fills it. */
export const router = {} as {
  token: string
  base: string
  /** Fetches styles, and gives a function that puts them in the place of the current ones. */
  prepareStyles: ReturnType<Styles>
  importEntry(url: string): Promise<{ default: Components }>
  hasStarted: boolean
  /** False once received bytes have taken the page's place. */
  isOn: boolean
}
