import type { RequestView, StepView } from '../views.ts'
import { badge, button, h, type Child } from './dom.ts'

const ENDING_TONES = { refused: 'warm', threw: 'bad', answered: 'cool' }

export function statusBadge(status: number | undefined): HTMLElement {
  if (status === undefined) return badge('···', 'plain')
  return badge(String(status), status < 300 ? 'good' : status < 400 ? 'cool' : status < 500 ? 'warm' : 'bad')
}

export function duration(ms: number | undefined): string {
  if (ms === undefined) return ''
  return ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms < 10 ? 2 : ms < 100 ? 1 : 0)} ms`
}

export function clock(time: number): string {
  return new Date(time).toTimeString().slice(0, 8)
}

/** One request: each file that it went through, and where it was refused or threw. */
export function requestPanel(request: RequestView, link: (file: string) => Child, follow?: () => void): Child {
  const { method, path, status, ms, time, steps, note } = request
  const longest = Math.max(...steps.map((step) => step.ms ?? 0))
  return [
    h(
      'div',
      '',
      h('h2', '', `${method} ${path}`),
      h(
        'p',
        'line',
        statusBadge(status),
        h('span', 'soft', `${status ? duration(ms) : 'Running'} · ${clock(time)}`),
        follow && button('try', 'Follow the newest', follow),
      ),
    ),
    note && h('p', 'problem', note),
    steps.length > 0 &&
      h(
        'ol',
        'card steps',
        steps.map((step) => stepRow(step, longest, link)),
      ),
  ]
}

function stepRow(
  { role, file, page, note, ms, ending }: StepView,
  longest: number,
  link: (file: string) => Child,
): Child {
  const bar = h('i', '')
  bar.style.width = `${(100 * (ms ?? 0)) / (longest || 1)}%`
  return h(
    'li',
    ending?.how ?? '',
    h('span', 'soft', role),
    h(
      'div',
      '',
      h('p', 'line', file && link(file), note && h('span', 'soft', note)),
      page && h('p', '', h('span', 'soft', 'with '), link(page)),
      ending &&
        h(
          'p',
          'line',
          badge(ending.how, ENDING_TONES[ending.how]),
          h('code', '', [ending.status, ending.code].join(' ')),
          ending.at && h('code', 'soft', `at ${ending.at}`),
        ),
    ),
    h('span', 'meter', bar),
    h('span', 'time', duration(ms) || '···'),
  )
}
