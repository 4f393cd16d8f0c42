/** An app with pages, for the tests that read its HTML and for those that open it in a browser. */
export const PAGES = {
  'vite.config.ts': `import react from '@vitejs/plugin-react'\nimport { espalier } from 'espalier/vite'\nexport default { plugins: [react(), espalier()] }`,
  'routes/_layout.tsx': `import './_root.css'
    export default function Root({ children }) {
      return <html lang="en"><head><meta charSet="utf-8" /><link rel="icon" href="data:," /></head><body>{children}</body></html>
    }`,
  'routes/_root.css': 'h1 { color: rgb(9, 9, 9) }',
  'routes/_error.page.tsx': `export default function Failed({ error }) { return <h1>Failed: {error.code}</h1> }`,
  'routes/_fallback.page.tsx': `export default function Missing() { return <h1>Missing</h1> }`,
  'routes/about.page.tsx': `import { lazy, Suspense } from 'react'
    const Late = lazy(() => import('./_parts/late.tsx'))
    export default function About() { return <Suspense fallback="waiting"><Late /></Suspense> }`,
  'routes/_parts/late.tsx': `export default function Late() { return <h1>About us</h1> }`,
  'routes/broken.page.tsx': `export default function Broken() { throw new Error('in render') }`,
  'routes/notes/_layout.tsx': `export default function Notes({ children }) { return <section>{children}</section> }`,
  'routes/notes/_dot.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="3" height="3"><!-- ${'too large to inline '.repeat(300)} --></svg>`,
  'routes/notes/_back.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><!-- ${'too large to inline '.repeat(300)} --></svg>`,
  'routes/notes/_note.module.css': '.title { color: rgb(1, 2, 3); background: url(./_back.svg) }',
  'routes/notes/[id].page.tsx': `import { useEffect, useState } from 'react'
    import dot from './_dot.svg'
    import styles from './_note.module.css'
    import type { PageProps } from './$[id].page'
    export default function Note({ data, params, form }: PageProps) {
      const [count, setCount] = useState<number>()
      useEffect(() => setCount((old) => old ?? 0), [])
      return <>
        <title>{\`Note \${params.id}\`}</title>
        <h1 className={styles.title}>{data.text}</h1>
        <time>{data.at.slice(0, 4)}</time><img src={dot} alt="" />
        <button onClick={() => setCount(count + 1)}>before {count}</button>
        {form && <output>{JSON.stringify(form)}</output>}
      </>
    }`,
  'routes/notes/[id].ts': `import { AppError, middleware, reply } from 'espalier'
    import { redirect } from 'h3'
    import { z } from 'zod'
    import { route } from './$[id]'
    const params = z.object({ id: z.number() })
    const owner = middleware(({ params }, next) => (params.id === '403' ? Promise.reject(AppError.forbidden()) : next({ text: '</script><!-- $& \\u2028' })))
    const note = z.object({ text: z.string(), at: z.date() })
    export const GET = route({ params, use: [owner], responses: { 200: note, 410: note } }, ({ params, locals }) => {
      if (params.id === 302) return redirect('/about')
      return reply(params.id === 410 ? 410 : 200, { text: locals.text, at: new Date(0), hash: 'SERVER-ONLY' })
    })
    export const POST = route({ params, accepts: ['form', 'json'], body: z.object({ text: z.string().min(3) }) }, () => redirect('/about', 303))`,
}
