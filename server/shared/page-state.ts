/** The id of the script element that carries a page's state to the browser. */
export const STATE_ID = 'espalier-page'

/** With an index into `deferred` after it, the id of the script element that carries a `Settled`. */
export const DEFERRED_ID = 'espalier-deferred-'

/** Marks, for React in the browser, a part that the server left out because a deferred value was rejected. */
export const REJECTED_DIGEST = 'espalier-rejected'

/** What a page is rendered with. It is JSON. */
export interface PageState {
  props: Record<string, unknown>
  /** The path's params, as strings. */
  params: Record<string, string>
  /** Each layout that is shown, outermost first. Around an error page, the inner ones may be left out. */
  layouts: { data?: unknown }[]
  /** Where each deferred value belongs: in the data of a layout or, past the last of them, of the page. */
  deferred: [owner: number, key: string][]
  /** Whether the page answers a `POST`, which a reload would send again. */
  posted?: boolean
  /** Whether a plain document is around the layouts, because none of them renders `<html>`. */
  framed: boolean
}

/** How a deferred value ended. It is JSON. */
export interface Settled {
  value?: unknown
  error?: { status: number; code: string; message: string }
}

/** Puts a promise in the place of each deferred value, and gives the functions that settle them. */
export function placePromises({ props, layouts, deferred }: PageState): ((settled: Settled) => void)[] {
  return deferred.map(([owner, key]) => {
    let settle!: (settled: Settled) => void
    const promise = new Promise((resolve, reject) => {
      settle = ({ value, error }) => {
        // React reads these fields, and then does not suspend for a promise that is settled already.
        void Object.assign(promise, error ? { status: 'rejected', reason: error } : { status: 'fulfilled', value })
        if (!error) return resolve(value)
        rejections.add(error)
        reject(error)
      }
    })
    promise.catch(() => {})
    ;((layouts[owner] ?? props).data as Record<string, unknown>)[key] = promise
    return settle
  })
}

const rejections = new WeakSet<object>()

/** Whether a deferred prop was rejected with this. The server has logged it. */
export function isRejection(thrown: unknown): thrown is NonNullable<Settled['error']> {
  return rejections.has(thrown as object)
}
