import { specOf } from '../../handlers/define.ts'
import { Answer } from '../../request/answer.ts'
import type { Handler, Step } from '../../request/chain.ts'
import type { RequestEvent } from '../../request/event.ts'
import type { Plan } from '../../request/plan.ts'
import { wait } from '../../request/wait.ts'
import { formatOf } from '../format.ts'
import type { Page } from '../page.ts'
import { askedOf, progressOf } from './asked.ts'
import { fingerprintOf } from './fingerprint.ts'

// Where a link must be a load, that is decided after the middleware and before the handler, which so runs only once.

type Present = NonNullable<Plan['present']>

/** Stands in for the handler. No cache keeps a 204, and `finish` makes it a `Load`. */
export function declined(event: RequestEvent): Answer {
  return new Answer(event, 204, null, [])
}

/** The run of a plan that has no page. `decline` is the same middleware around `declined`. */
export function unlessLink(run: Step, decline: Step): Step {
  return (event) => (event.exchange.method === 'GET' && askedOf(event) ? decline(event) : run(event))
}

/** Lets a link through to a page's handler only if the document can show that page. */
export function ifShowable(page: Page, present: Present): Present {
  return (event, handler) => {
    if (formatOf(event) === 'json') return present(event, handler)
    const progress = progressOf(event)
    // A route's `use` may yet set a policy, and its own chain ends here again.
    const isLast = !hasUse(handler)
    if (isLast) progress.early = fingerprintOf(event)
    const asked = event.exchange.method === 'GET' && askedOf(event)
    if (!asked) return present(event, handler)

    const fits = asked.build === page.build && (!isLast || asked.policies.includes(progress.early!))
    const decide = (hydrates: boolean): ReturnType<Step> => {
      progress.hasRun = hydrates && isLast
      return hydrates ? present(event, handler) : declined(event)
    }
    if (!fits) return decide(false)
    const loaded = page.load()
    if (!(loaded instanceof Promise)) return decide(loaded.hydrates)
    // A page that does not load fails again for the document, where the error is shown.
    const hydrates = loaded.then((module) => module.hydrates).catch(() => false)
    return wait(event, event.depth, event.plan.errors, hydrates, (known) => decide(known as boolean))
  }
}

function hasUse(handler: Handler): boolean {
  return [specOf(handler)?.use ?? []].flat(Infinity).length > 0
}
