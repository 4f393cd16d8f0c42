import react, { createElement as h, Suspense, use } from 'react'
import server from 'react-dom/server'
import { REACT_MODULE } from '../../../server/shared/places.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'
import { recorder } from '../middleware/support.ts'

export const HTML = { accept: 'text/html' }
export const FORM = { ...HTML, 'content-type': 'application/x-www-form-urlencoded' }
const TAGS = { styles: ['<link rel="stylesheet" href="/a.css">'], entry: '/a.js', preloads: ['/a.js'] }

/** An app with pages, without Vite. `errors` gives the text of what it has logged as errors. */
export async function pagesApp(modules: Record<string, object>, settings?: object) {
  const { lines, record } = recorder()
  const app = await memoryApp(
    { [REACT_MODULE]: { react, server }, 'middleware/0.ts': { default: record }, ...modules },
    { config: { server: settings } },
    { pageTags: () => TAGS },
  )
  return {
    app,
    errors: () => lines.filter(({ level }) => level === 50).map((line) => JSON.stringify(line)),
    async get(path: string, headers: Record<string, string> = HTML, body?: string) {
      const result = await ask(app, `${body === undefined ? 'GET' : 'POST'} ${path}`, { headers, body })
      return { ...result, shown: [...result.text.matchAll(/<q>(.*?)<\/q>/g)].map(([, text]) => text) }
    },
  }
}

/** A component file that puts one line into `shown`, before its children. */
export function shows(line: string | ((props) => unknown)) {
  return {
    default: (props) => [h('q', { key: 1 }, String(typeof line === 'string' ? line : line(props))), props.children],
  }
}

const Value = ({ of }) => h('q', null, JSON.stringify(use(of)).replaceAll('"', ''))
export const later = (of: unknown) => h(Suspense, { fallback: 'waiting' }, h(Value, { of }))

export function gate<T = void>() {
  let open!: (value: T) => void
  let fail!: (reason: unknown) => void
  const passed = new Promise<T>((resolve, reject) => ([open, fail] = [resolve, reject]))
  return { passed, open, fail }
}

export function throws(thrown: unknown) {
  return () => {
    throw thrown
  }
}

export const never = () => new Promise(() => {})
