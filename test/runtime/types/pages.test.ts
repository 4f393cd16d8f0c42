import { expect, test } from 'vitest'
import { typedApp, typeErrors } from '../../support/types.ts'

test('layouts, deferred values and usePage have exact types', async () => {
  const app = typedApp({
    'routes/_layout.tsx': `import type { LayoutProps } from './$_layout'
      export default function Root({ data, params, children }: LayoutProps) {
        is<undefined>()(data)
        // @ts-expect-error a folder below has it
        params.shop
        return children
      }`,
    'routes/[shop]/_middleware.ts': `import { middleware } from './$_middleware'
      export default middleware((_, next) => next({ user: 'ann' }))`,
    'routes/[shop]/_layout.ts': `import { defer } from 'espalier'
      import { z } from 'zod'
      import { route } from './$_layout'
      const responses = { 200: z.object({ user: z.string(), cart: z.object({ at: z.date() }) }) }
      export const GET = route({ params: z.object({ shop: z.number() }), responses }, ({ locals }) => {
        // @ts-expect-error a folder below adds it
        locals.item
        return { user: locals.user, hash: '', cart: defer(Promise.resolve({ at: new Date(), hash: '' })) }
      })
      // @ts-expect-error a deferred value must fit its schema too
      route({ responses }, () => ({ user: '', cart: defer(Promise.resolve({ at: 1 })) }))`,
    'routes/[shop]/_layout.tsx': `import type { LayoutProps } from './$_layout'
      export default function Shop({ data, params, children }: LayoutProps) {
        is<{ user: string; cart: Promise<{ at: string }> }>()(data)
        is<{ shop: string }>()(params)
        return children
      }`,
    'routes/[shop]/items/_middleware.ts': `import { middleware } from './$_middleware'
      export default middleware((_, next) => next({ item: 1 }))`,
    'routes/[shop]/items/_layout.ts': `export const GET = () => (Math.random() ? 'a' as string : undefined)`,
    'routes/[shop]/items/_layout.tsx': `import type { LayoutProps } from './$_layout'
      export default ({ data }: LayoutProps) => is<string | null>()(data)`,
    'routes/[shop]/items/[id].ts': `import { defer } from 'espalier'
      import { redirect } from 'h3'
      import { route } from './$[id]'
      export const GET = route(async ({ query }) => {
        if (query.away) return redirect('/')
        // @ts-expect-error it takes a promise
        defer(() => 1)
        const some = query.a ? defer(Promise.resolve(1)) : null
        return { at: new Date(), slow: defer(Promise.resolve([new Date()])), some, any: JSON.parse('') }
      })`,
    'routes/[shop]/items/[id].page.tsx': `import { createClient } from 'espalier/client'
      import { navigate, refresh, usePage } from 'espalier/page'
      import type { PageProps } from './$[id].page'
      export default function Item({ data, params }: PageProps) {
        is<{ at: string; slow: Promise<string[]>; some: Promise<number> | null; any: unknown }>()(data)
        // @ts-expect-error it is a promise
        data.slow.length
        void createClient().get('/[shop]/items/[id]', { params }).then((result) => result.ok && is<string[]>()(result.data.slow))

        const page = usePage()
        is<URLSearchParams>()(page.query)
        is<FormData | undefined>()(page.pending?.form)
        // @ts-expect-error nothing may be on its way
        page.pending.url
        is<Promise<void>>()(navigate(page.path, { replace: true, keep: true }).then(refresh))
        // @ts-expect-error no such option
        void navigate('/', { scroll: false })
        return null
      }`,
  })
  expect(await typeErrors(app)).toBe('')
})
