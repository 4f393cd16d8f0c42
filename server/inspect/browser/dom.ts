export type Child = Node | string | false | null | undefined | Child[]

const TONES: Record<string, string[]> = {
  good: ['GET', 'route', 'public', 'running'],
  warm: ['POST', 'redirect', 'method-not-allowed'],
  cool: ['PUT', 'PATCH'],
  bad: ['DELETE', 'not-found', 'bad-request', 'failed'],
  plain: ['HEAD', 'OPTIONS', 'stopped'],
}

/** An element. Strings become text nodes, so nothing from the app is ever read as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag)
  if (className) element.className = className
  fill(element, ...children)
  return element
}

export function fill(element: Element, ...children: Child[]): void {
  const flat = (child: Child): (Node | string)[] => (Array.isArray(child) ? child.flatMap(flat) : child ? [child] : [])
  element.replaceChildren(...flat(children))
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type
}

export function button(className: string, label: Child, onclick: () => void): HTMLElement {
  return Object.assign(h('button', className, label), { onclick })
}

export function badge(text: string, tone?: string): HTMLElement {
  const known = Object.keys(TONES).find((name) => TONES[name]!.includes(text))
  return h('span', `badge ${tone ?? known ?? ''}`, text === '*' ? 'ANY' : text)
}

/** The text, with each match of the pattern's one group in a span of this class. */
export function marked(text: string, pattern: RegExp, className: string): Child {
  return text.split(pattern).map((part, index) => (index % 2 === 1 ? h('span', className, part) : part))
}

export function withParams(text: string): Child {
  return marked(text, /(\[+[^\]]*\]+)/, 'param')
}
