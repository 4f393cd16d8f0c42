import { ask } from './api.ts'
import { badge, fill } from './dom.ts'

/** The names go in a URL, whose length is limited. */
const BATCH = 20

/** Fills in each row's methods as it scrolls into view, so that only those modules are loaded. */
export class MethodBadges {
  /** What was last heard. It is shown until the answer after a save comes, so that nothing flickers. */
  readonly #known = new Map<string, string[] | null>()
  readonly #targets = new Map<Element, { file: string; slot: HTMLElement }>()
  readonly #inView = new Set<Element>()
  readonly #observer = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) this.#inView[isIntersecting ? 'add' : 'delete'](target)
    void this.#load()
  })
  #isLoading = false

  clear(): void {
    this.#observer.disconnect()
    this.#targets.clear()
    this.#inView.clear()
  }

  watch(row: Element, file: string, slot: HTMLElement): void {
    this.#targets.set(row, { file, slot })
    this.#draw(row)
    this.#observer.observe(row)
  }

  async #load(): Promise<void> {
    if (this.#isLoading) return
    this.#isLoading = true
    while (this.#inView.size > 0) {
      const rows = [...this.#inView].slice(0, BATCH)
      for (const row of rows) {
        this.#inView.delete(row)
        this.#observer.unobserve(row)
      }
      const files = rows.flatMap((row) => this.#targets.get(row)?.file ?? [])
      const methods = await ask(
        'methods',
        files.map((file) => ['file', file]),
      ).catch(() => ({}))
      for (const [file, list] of Object.entries(methods)) this.#known.set(file, list)
      for (const row of rows) this.#draw(row)
    }
    this.#isLoading = false
  }

  #draw(row: Element): void {
    const target = this.#targets.get(row)
    const methods = target && this.#known.get(target.file)
    if (target && methods !== undefined) fill(target.slot, methods?.map((method) => badge(method)) ?? badge('failed'))
  }
}
