import type { TreeRow } from '../tree.ts'
import type { Overview } from '../views.ts'
import { badge, byId, fill, h, withParams } from './dom.ts'
import { MethodBadges } from './methods.ts'

const ROLES = {
  middleware: 'middleware',
  error: 'error handler',
  errorPage: 'error page',
  layout: 'layout',
  layoutData: 'layout data',
}

/** The routes folder, with the keys of a tree view. */
export class Tree {
  readonly #root = byId('tree')
  readonly #filter = byId<HTMLInputElement>('filter')
  readonly #badges = new MethodBadges()
  readonly #closed = new Set<string>()
  readonly #onChoose: (file: string) => void
  #items: { row: TreeRow; text: string; element: HTMLElement }[] = []
  #selected: string | undefined
  /** The row that Tab stops at. */
  #active: string | undefined

  constructor(onChoose: (file: string) => void) {
    this.#onChoose = onChoose
    this.#filter.addEventListener('input', () => this.#arrange())
    this.#filter.addEventListener('keydown', (event) => {
      if (event.key !== 'ArrowDown' && event.key !== 'Enter') return
      event.preventDefault()
      const first = this.#items.find(({ row, element }) => !element.hidden && row.role === 'route')
      first?.element.focus()
      if (first && event.key === 'Enter') this.#choose(first.row)
    })
  }

  show({ rows, routes }: Overview): void {
    const hadFocus = this.#root.contains(document.activeElement)
    const byFile = new Map(routes.map((route) => [route.file, route]))
    const pages = new Set(routes.map(({ page }) => page))
    this.#badges.clear()
    this.#items = rows.map((row) => {
      const { file, name, role, depth } = row
      const route = byFile.get(file)
      const slot = h('span', 'badges')
      const element = h('div', role in ROLES ? 'row special' : 'row', h('span', 'name', withParams(name)), slot)
      Object.assign(element, { role: 'treeitem', ariaLevel: String(depth + 1), title: route?.path ?? file })
      element.dataset.file = file
      element.style.setProperty('--depth', String(depth))
      element.addEventListener('click', () => this.#choose(row))
      element.addEventListener('focus', () => this.#activate(file))
      element.addEventListener('keydown', (event) => this.#onKey(event, row))

      if (pages.has(file)) fill(slot, badge('page'))
      else if (route?.kind === 'route') this.#badges.watch(element, file, slot)
      else if (route) fill(slot, badge(route.kind))
      else if (role !== 'folder' && role !== 'route') fill(slot, h('span', 'role', ROLES[role]))
      return { row, element, text: `${file}\n${route?.path ?? ''}`.toLowerCase() }
    })
    fill(
      this.#root,
      this.#items.map(({ element }) => element),
      h('p', 'soft', 'No routes to show.'),
    )
    this.#arrange()
    if (hadFocus) this.#elementOf(this.#active)?.focus({ preventScroll: true })
  }

  select(file: string | undefined): void {
    this.#selected = file
    this.#active = file ?? this.#active
    for (const folder of this.#closed) if (file?.startsWith(`${folder}/`)) this.#closed.delete(folder)
    this.#arrange()
    this.#elementOf(file)?.scrollIntoView({ block: 'nearest' })
  }

  /** Hides what the filter or a closed folder leaves out. A match is shown even in a closed folder. */
  #arrange(): void {
    const wanted = this.#filter.value.trim().toLowerCase()
    const found = new Set<string>()
    for (const { row, text } of wanted ? this.#items : [])
      if (text.includes(wanted)) for (const file of [row.file, ...foldersOf(row.file)]) found.add(file)

    for (const { row, element } of this.#items) {
      element.hidden = wanted ? !found.has(row.file) : foldersOf(row.file).some((folder) => this.#closed.has(folder))
      if (row.role === 'folder') element.ariaExpanded = String(wanted !== '' || !this.#closed.has(row.file))
      else element.ariaSelected = String(row.file === this.#selected)
    }
    const shown = this.#shown()
    this.#root.querySelector('p')?.toggleAttribute('hidden', shown.length > 0)
    this.#activate((shown.find(({ file }) => file === this.#active) ?? shown[0])?.file)
  }

  #activate(file: string | undefined): void {
    this.#active = file
    for (const { row, element } of this.#items) element.tabIndex = row.file === file ? 0 : -1
  }

  #choose({ file, role }: TreeRow): void {
    if (role !== 'folder') return this.#onChoose(file)
    if (!this.#closed.delete(file)) this.#closed.add(file)
    this.#arrange()
  }

  #onKey(event: KeyboardEvent, row: TreeRow): void {
    const shown = this.#shown()
    const index = shown.indexOf(row)
    const isOpen = row.role === 'folder' ? !this.#closed.has(row.file) : undefined
    const focus = (file: string | undefined): void => this.#elementOf(file)?.focus()
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => focus(shown[index + 1]?.file),
      ArrowUp: () => (index === 0 ? this.#filter.focus() : focus(shown[index - 1]?.file)),
      Home: () => focus(shown[0]?.file),
      End: () => focus(shown.at(-1)?.file),
      ArrowRight: () => (isOpen === false ? this.#choose(row) : focus(isOpen ? shown[index + 1]?.file : undefined)),
      ArrowLeft: () => (isOpen ? this.#choose(row) : focus(foldersOf(row.file).at(-1))),
      Enter: () => this.#choose(row),
      ' ': () => this.#choose(row),
    }
    const action = event.altKey || event.metaKey ? undefined : actions[event.key]
    if (action) event.preventDefault()
    action?.()
  }

  #shown(): TreeRow[] {
    return this.#items.filter(({ element }) => !element.hidden).map(({ row }) => row)
  }

  #elementOf(file: string | undefined): HTMLElement | undefined {
    return this.#items.find(({ row }) => row.file === file)?.element
  }
}

/** Outermost first. */
function foldersOf(file: string): string[] {
  return [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index))
}
