import type { Overview } from '../views.ts'
import { h, type Child } from './dom.ts'

export function problemsPanel({ problems, failure }: Overview): Child {
  if (failure) return [h('h2', '', 'The app cannot start'), h('p', 'problem', failure, ' The terminal has the error.')]
  if (problems.length === 0) return undefined
  const count = problems.length === 1 ? 'this problem is' : `these ${problems.length} problems are`
  return [
    h('h2', '', `Nothing is served until ${count} mended`),
    problems.map(({ files, rule, fix }) =>
      h(
        'div',
        'problem',
        files.map((file) => h('p', '', h('code', '', file))),
        h('p', '', rule),
        h('p', 'soft', `Fix: ${fix}`),
      ),
    ),
  ]
}
