import type { ServiceView } from '../views.ts'
import { badge, h, type Child } from './dom.ts'

const BOX = { width: 220, height: 62 }
const STEP = { x: 290, y: 84 }

type Point = Record<'x' | 'y', number>

export function servicesPanel(services: ServiceView[]): Child {
  if (services.length === 0) return h('p', 'hint', 'This app has no services.')
  const head = h(
    'tr',
    '',
    ['Service', 'State', 'Needs', 'File'].map((title) => h('th', '', title)),
  )
  const rows = services.map(({ name, state, needs, file, problem }) =>
    h(
      'tr',
      '',
      h('th', '', name),
      h('td', '', badge(state), problem && h('p', 'soft', problem, ' The terminal has the error.')),
      h('td', '', needs.join(', ')),
      h('td', '', h('code', 'soft', file)),
    ),
  )
  return [
    h('p', 'soft', 'Services start from left to right. An arrow leads from a service to one that needs it.'),
    // The table says the same to a screen reader.
    Object.assign(h('div', 'card graph', graphOf(services)), { ariaHidden: 'true' }),
    h('div', 'card', h('table', '', h('thead', '', head), h('tbody', '', rows))),
  ]
}

function graphOf(services: ServiceView[]): HTMLElement {
  const places = placesOf(services)
  const svg = document.createElementNS('http://www.w3.org/2000/svg', 'svg')
  const boxes = services.map(({ name, state, file, needs }) => {
    const place = places.get(name)!
    for (const need of needs) svg.append(arrow(places.get(need)!, place))
    const box = h(
      'div',
      `card service ${state}`,
      h('div', 'line', h('strong', '', name), badge(state)),
      h('code', 'soft', file),
    )
    box.style.cssText = `left: ${place.x}px; top: ${place.y}px; width: ${BOX.width}px; height: ${BOX.height}px`
    return box
  })
  const canvas = h('div', 'canvas', svg, boxes)
  const extent = (axis: keyof Point): number => Math.max(...[...places.values()].map((place) => place[axis]))
  canvas.style.cssText = `width: ${extent('x') + BOX.width}px; height: ${extent('y') + BOX.height}px`
  return canvas
}

/** Each service goes in the column after the last of its needs, and in a row that no arrow passes through. */
function placesOf(services: ServiceView[]): Map<string, Point> {
  const places = new Map<string, Point>()
  const taken = new Set<string>()
  const entered = new Set<string>()
  const place = (name: string): Point | undefined => {
    // A cycle of needs ends here.
    if (entered.has(name)) return places.get(name)
    entered.add(name)
    const needs = services.find((service) => service.name === name)!.needs.flatMap((need) => place(need) ?? [])
    const x = Math.max(0, ...needs.map((need) => need.x + STEP.x))
    const crossed = Array.from(
      { length: (x - Math.min(x, ...needs.map((need) => need.x + STEP.x))) / STEP.x + 1 },
      (_, back) => x - back * STEP.x,
    )
    let y = needs.length > 0 ? Math.min(...needs.map((need) => need.y)) : 0
    while (crossed.some((column) => taken.has(`${column} ${y}`))) y += STEP.y
    for (const column of crossed) taken.add(`${column} ${y}`)
    places.set(name, { x, y })
    return { x, y }
  }
  for (const { name } of services) place(name)
  return places
}

function arrow(from: Point, to: Point): SVGElement {
  const [x, y, endY] = [from.x + BOX.width, from.y + BOX.height / 2, to.y + BOX.height / 2]
  const gap = STEP.x - BOX.width
  const path = document.createElementNS('http://www.w3.org/2000/svg', 'path')
  path.setAttribute(
    'd',
    `M${x} ${y}C${x + gap / 2} ${y} ${x + gap / 3} ${endY} ${x + gap - 8} ${endY}H${to.x - 1}m-6 -4l6 4l-6 4`,
  )
  return path
}
