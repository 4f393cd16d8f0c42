import type { RequestView } from '../views.ts'
import { ask } from './api.ts'
import { badge, byId, fill, h, type Child } from './dom.ts'
import { clock, duration, requestPanel, statusBadge } from './request.ts'

/** However busy the app is, the list is drawn no more often than this. */
const PAUSE_MS = 150

/** The latest requests. The panel follows the newest until the user chooses one. */
export class Requests {
  readonly #list = byId('log')
  readonly #link: (file: string) => Child
  readonly #rows = new Map<number, { row: HTMLElement; drawn: string }>()
  #requests: RequestView[] = []
  /** It stays on show after it has left the list. */
  #chosen: RequestView | undefined
  #drawn = ''
  #isAsking = false
  #isStale = false

  constructor(link: (file: string) => Child) {
    this.#link = link
    this.#list.addEventListener('keydown', (event) => {
      const { previousElementSibling: newer, nextElementSibling: older } = event.target as Element
      const next = ({ ArrowUp: newer, ArrowDown: older }[event.key] ?? undefined) as HTMLElement | undefined
      if (event.key === 'Escape') this.#choose(undefined)
      if (!next) return
      event.preventDefault()
      next.focus()
      next.click()
    })
  }

  async refresh(): Promise<void> {
    this.#isStale = true
    if (this.#isAsking) return
    this.#isAsking = true
    while (this.#isStale) {
      this.#isStale = false
      this.#requests = await ask('requests').catch(() => this.#requests)
      this.#draw()
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS))
    }
    this.#isAsking = false
  }

  #choose(id: number | undefined): void {
    this.#chosen = id === this.#chosen?.id ? undefined : this.#requests.find((request) => request.id === id)
    this.#draw()
  }

  /** Rows are kept and changed in place, so that a new request takes away no focus and no click. */
  #draw(): void {
    const requests = this.#requests
    this.#chosen = requests.find(({ id }) => id === this.#chosen?.id) ?? this.#chosen
    const shown = this.#chosen ?? requests[0]
    for (const [id, { row }] of this.#rows) {
      if (requests.some((request) => request.id === id)) continue
      row.remove()
      this.#rows.delete(id)
    }
    for (const request of requests.toReversed()) this.#drawRow(request, request.id === shown?.id)
    fill(byId('request-count'), String(requests.length))
    byId('no-requests').hidden = requests.length > 0

    const state = JSON.stringify([shown, this.#chosen !== undefined])
    if (state === this.#drawn) return
    this.#drawn = state
    const follow = this.#chosen && (() => this.#choose(undefined))
    fill(
      byId('journey'),
      shown
        ? requestPanel(shown, this.#link, follow)
        : h('p', 'hint', 'Each request shows the files that it went through.'),
    )
  }

  #drawRow({ id, time, method, path, status, ms }: RequestView, isShown: boolean): void {
    if (!this.#rows.has(id)) {
      const row = Object.assign(h('button', 'entry'), { title: path, onclick: () => this.#choose(id) })
      this.#list.prepend(row)
      this.#rows.set(id, { row, drawn: '' })
    }
    const known = this.#rows.get(id)!
    known.row.ariaCurrent = String(isShown)
    if (known.drawn === `${status}`) return
    known.drawn = `${status}`
    const cells = [badge(method), h('code', '', path), statusBadge(status), duration(ms), clock(time)]
    fill(
      known.row,
      cells.map((cell) => h('span', '', cell)),
    )
  }
}
