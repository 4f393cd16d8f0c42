export const BASE = '/shop'

const page = (body: string, top = '') =>
  `${top}\nexport default function Page({ data, params, form, error }) { return <main>${body}</main> }`
const COUNTER = `import { Counter } from '/parts.tsx'`

/** One app for every rule. It lies below a base and behind compress(), so that each rule is tried with both. */
export const FILES = {
  'vite.config.ts': `import react from '@vitejs/plugin-react'\nimport { espalier } from 'espalier/vite'
    export default { plugins: [react(), espalier({ navigation: true, base: '${BASE}' })] }`,
  'public/terms.txt': 'The terms',
  'probe.ts': `export const probe = (globalThis.probe ??= { lines: [], open: new Set(), delays: [], stock: 0 })
    export const sleep = (ms) => new Promise((done) => setTimeout(done, ms))
    export async function held(name) { while (name && !probe.open.has(name)) await sleep(5) }`,
  'parts.tsx': `import { Suspense, use, useState } from 'react'
    export function Counter({ id }) { const [n, set] = useState(0); return <button type="button" id={id} onClick={() => set(n + 1)}>{n}</button> }
    const Value = ({ of }) => use(of)
    export const Later = ({ of }) => <p id="later"><Suspense fallback="soon"><Value of={of} /></Suspense></p>`,

  'middleware/1.journal.ts': `import { held, probe, sleep } from '../probe.ts'
    export default async ({ req, url, query }) => {
      if (/_espalier|probe|favicon/.test(url.pathname)) return
      probe.lines.push((req.headers.get('sec-fetch-mode') === 'navigate' ? 'load ' : '') + req.method + ' ' + url.pathname.replace('${BASE}', ''))
      await held(query.hold)
      if (probe.delays.length > 0) await sleep(probe.delays.pop())
    }`,
  'middleware/2.built-in.ts': `import { compress, csrf, securityHeaders } from 'espalier/middleware'
    export default [compress({ threshold: 1 }), securityHeaders(), csrf()]`,
  // ?before=name:value sets a header ahead of the handler, and ?after= behind it.
  'middleware/3.policy.ts': `export default async ({ query, res }, next) => {
      const set = (headers, given) => given && headers.set(...given.replace('NONCE', crypto.randomUUID()).split(/:(.*)/, 2))
      set(res.headers, query.before)
      const response = await next()
      set(response.headers, query.after)
      return response
    }`,
  'routes/probe.ts': `import { probe } from '../probe.ts'
    export const POST = async ({ req }) => {
      const { open, delays } = await req.json()
      if (open) probe.open.add(open)
      if (delays) probe.delays = delays
      return open || delays ? [] : probe.lines.splice(0)
    }`,

  'routes/(site)/_layout.ts': `let serial = 0\nexport const GET = () => ({ serial: ++serial })`,
  'routes/(site)/_layout.tsx': `import { useEffect } from 'react'\nimport { navigate, refresh, usePage } from 'espalier/page'\n${COUNTER}\nimport './_site.css'
    export default function Site({ data, children }) {
      const { path, query, pending } = usePage()
      useEffect(() => void Object.assign(window, { navigate, refresh, isLive: true }), [])
      return <html lang="en"><head><link rel="icon" href="data:," /><title>Shop</title><meta name="description" content="All of it" /></head><body>
        <nav><Counter id="site" /> <b id="serial">{data.serial}</b> <b id="where">{path + '?' + query}</b> <span id="stage" />
          <b id="pending">{pending && [pending.method, pending.url.replace(location.origin, ''), ...(pending.form?.values() ?? [])].join(' ')}</b></nav>
        {children}
      </body></html>
    }`,
  'routes/(site)/_site.css':
    'nav { position: fixed; top: 0; right: 0 } h1 { color: rgb(1, 1, 1) } .tall { height: 4000px }',
  'routes/(site)/_green.css': 'h1 { color: rgb(0, 99, 0); word-spacing: 3px }',
  'routes/(site)/_blue.css': 'h1 { color: rgb(0, 0, 99) }',
  'routes/(site)/index.page.tsx': page('<h1>Front</h1>'),
  'routes/(site)/green.page.tsx': page('<h1>Green</h1>', `import './_blue.css'\nimport './_green.css'`),
  'routes/(site)/blue.page.tsx': page('<h1>Blue</h1>', `import './_green.css'\nimport './_blue.css'`),
  'routes/(site)/_fallback.page.tsx': page('<h1>Nothing here</h1>'),
  'routes/(site)/_error.page.tsx': page('<h1>Failed {error.status}</h1>'),
  'routes/(site)/login.page.tsx': page('<h1>Login</h1><input /><div className="tall" /><input id="name" autoFocus />'),
  'routes/(site)/throws.page.tsx': `export default function Throws() { throw new Error('in render') }`,
  'routes/(site)/lonely.page.tsx': page('<h1>Lonely</h1>'),
  'routes/(site)/plain.ts': `import { probe } from '/probe.ts'\nexport const GET = () => (probe.lines.push('ran'), {})`,
  'routes/(site)/plain.page.tsx': page('<h1>Plain</h1>', 'export const hydrate = false'),
  'routes/(site)/later.ts': `import { AppError, defer } from 'espalier'\nimport { held } from '/probe.ts'
    export const GET = ({ query }) => ({ word: defer(held(query.until).then(() => query.fail ? Promise.reject(new AppError(409, 'NO', 'Sold out')) : 'here')) })`,
  'routes/(site)/later.page.tsx': page('<h1>Later</h1><Later of={data.word} />', `import { Later } from '/parts.tsx'`),
  'routes/(site)/kept.ts': `import { route } from 'espalier'\nimport { cache, etag } from 'espalier/middleware'\nlet runs = 0
    export const GET = route({ use: [etag(), cache({ seconds: 600 })] }, ({ res }) => (res.headers.set('cache-control', 'max-age=600'), { runs: ++runs }))`,
  'routes/(site)/kept.page.tsx': page('<h1>Kept {data.runs}</h1>'),
  // A page whose handler answers as the query says.
  'routes/(site)/answer.ts': `import { probe } from '/probe.ts'
    export default ({ query: { status = 200, body, ...headers } }) => (probe.lines.push('ran'), new Response(body, { status: +status, headers }))`,
  'routes/(site)/answer.page.tsx': page('<h1>Answer</h1>'),
  'routes/(site)/[shelf]/items/_layout.tsx': `${COUNTER}
    export default function Shelf({ params, children }) { return <><title>{'Shelf ' + params.shelf}</title><Counter id="shelf" />{children}</> }`,
  'routes/(site)/[shelf]/items/index.page.tsx': page('<h1>Items</h1>'),
  'routes/(site)/[shelf]/items/[id].ts': `import { getCookie, redirect } from 'h3'\nimport { z } from 'zod'\nimport { AppError, route } from 'espalier'\nimport { probe } from '/probe.ts'
    export const GET = (event) => {
      if (event.params.id === 'locked') throw AppError.forbidden()
      return { stock: ++probe.stock, cookie: getCookie(event, 'via'), word: 'first' }
    }
    export const POST = route({ accepts: ['form'], body: z.object({ label: z.string().min(3) }) }, ({ body, url }) => {
      probe.lines.push('saved ' + body.label)
      return redirect(url.pathname, 303)
    })`,
  'routes/(site)/[shelf]/items/[id].page.tsx': page(
    `<title>{'Item ' + params.id}</title><meta name="description" content={'About ' + params.id} />
    <h1>Item {params.id}</h1><Counter id="item" /> <i id="stock">{data.stock}</i> <i id="cookie">{data.cookie}</i> <i id="word">{data.word}</i>
    <form method="post"><input id="label" name="label" autoFocus={!!form} /><button id="save">Save</button></form><p id="errors">{form?.errors[0].field}</p>
    <div className="tall" /><p id="foot">Foot</p><div className="tall" />`,
    COUNTER,
  ),
  'routes/(bare)/_layout.tsx': `export default function Bare({ children }) { return <section>{children}</section> }`,
  'routes/(bare)/bare.page.tsx': page('<h1>Bare</h1><span id="stage" />'),
  'routes/api.ts': `import { probe } from '/probe.ts'\nexport const GET = () => (probe.lines.push('ran'), 'From the API')`,
  'routes/echo.ts': `import { probe } from '/probe.ts'
    export async function POST({ req }) {
      const type = req.headers.get('content-type')
      probe.lines.push((type + ' ' + (await req.text())).replaceAll(type.split('boundary=')[1] ?? '\\0', ''))
      return new Response(null, { status: 303, headers: { location: 'green' } })
    }`,
}
