import { loadRoute } from '../runtime/handlers/load.ts'
import type { PlanKind } from '../runtime/request/plan.ts'
import { pathOfTarget } from '../runtime/request/target.ts'
import { pathBelow } from '../runtime/routing/path.ts'
import type { Match, Router } from '../runtime/routing/router.ts'
import { rivalsOf, type Rival } from './rivals.ts'
import { layoutsOf, methodsOf, type LayoutFiles } from './routes.ts'

/** Who answers a request, through what, and why each near rival lost. */
export interface Explanation {
  outcome: PlanKind
  /** Null where no file answers. */
  file: string | null
  params: Record<string, string>
  middleware: string[]
  /** Set where a page is at the URL. Outermost first. */
  layouts?: LayoutFiles[]
  rejected: Rival[]
  /** What the framework sends, where no handler does. */
  detail?: string
}

/** The app's own router decides, so this cannot disagree with it. `publicDir` is relative to the app. */
export async function explain(router: Router, publicDir: string, anyCase: string, url: string): Promise<Explanation> {
  const method = anyCase.toUpperCase()
  // As a client would send it: without the fragment, and with spaces and other letters escaped.
  const target = Buffer.from(url.replace(/#.*/s, ''))
    .toString()
    .replace(/[^!-~]+/g, encodeURIComponent)
  const { base = '' } = router.source
  // A path is one of the app's own. A whole URL is as in the address bar, so it has the base.
  const whole = (target.startsWith('/') ? base : '') + pathOfTarget(target)
  const match = await router.resolve(method, whole)
  const path = pathBelow(base, whole)
  if (path === undefined) {
    const { kind: outcome, middleware } = match.plan
    return { outcome, file: null, params: {}, middleware, rejected: [], detail: `The app is below ${base}` }
  }
  const { kind: outcome, route, middleware } = match.plan
  const file = outcome === 'public' ? `${publicDir}/${match.detail}` : (route?.file ?? null)
  const { table } = router.source
  const winner = table.routes.find((entry) => entry.file === route?.file && entry.path === route.path)

  const rejected = rivalsOf(table, publicDir, { method, path, outcome, file, winner })
  let detail = detailOf(match, /\?.*/.exec(target)?.[0] ?? '')
  if (base && !winner && !file && !detail && pathBelow(base, path)) detail = `Give the path without the base, ${base}`
  if (winner && (outcome === 'method-not-allowed' || method === 'OPTIONS')) {
    const methods = methodsOf(winner, await loadRoute(router.source.load, winner).catch(() => undefined))
    if (outcome === 'method-not-allowed')
      rejected.unshift({
        file: winner.file,
        reason: `The path matches, but the method does not: it takes ${methods.join(', ')}.`,
      })
    else if (methods.length > 0 && !methods.includes('OPTIONS') && !methods.includes('*'))
      detail = '204 with Allow, since no handler takes OPTIONS'
  }
  const layouts = winner?.page && outcome !== 'method-not-allowed' ? layoutsOf(table, winner) : undefined
  return { outcome, file, params: match.params, middleware, layouts, rejected, detail }
}

function detailOf({ plan, detail }: Match, query: string): string | undefined {
  if (plan.kind === 'redirect') return `308 to ${detail}${query}`
  return plan.kind === 'bad-request' ? detail : undefined
}
