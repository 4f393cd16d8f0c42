import type { PageTags } from '../table/source.ts'
import type { Later } from './data.ts'
import { splitHead, withoutRepeats } from './head.ts'
import type { Policy } from './policy.ts'
import type { Rendering } from './react.ts'
import { deferredTag, entryTags, headTags, reloadTag, stateTag } from './tags.ts'

const END = '</body></html>'

/** What the framework adds to React's HTML. */
export interface Additions {
  tags: PageTags
  policy: Policy
  /** A `PageState`. Undefined for a page that is not hydrated. */
  state: string | undefined
  later: Later[]
}

/** Every deferred value must have ended. */
export function wholeDocument(html: string, { tags, policy, state, later }: Additions): string {
  const { start, rest } = splitHead(html)
  const scripts =
    state === undefined
      ? reloadTag(tags, policy)
      : stateTag(state) +
        later.map(({ json }, index) => deferredTag(json!, index)).join('') +
        entryTags(tags, policy, false)
  return start + headTags(tags, policy, state !== undefined) + withoutEnd(rest) + scripts + END
}

/** The shell at once, then each value and each part as it is ready. `onCancel` is for a client that leaves. */
export function streamedDocument(
  rendering: Rendering,
  { tags, policy, state, later }: Additions,
  onCancel: () => void,
): ReadableStream<Uint8Array> {
  let isOpen = true
  return new ReadableStream({
    start(controller) {
      const write = (html: string): void => {
        if (isOpen && html !== '') controller.enqueue(Buffer.from(html))
      }
      const { start, rest, kinds } = splitHead(rendering.shell)
      write(start + headTags(tags, policy, true) + withoutEnd(rest) + stateTag(state!) + entryTags(tags, policy, true))
      void Promise.all([
        ...later.map(({ done }, index) => done.then((json) => write(deferredTag(json, index)))),
        rendering.rest((html) => write(withoutEnd(withoutRepeats(html, kinds)))),
      ]).then(() => {
        write(END)
        if (isOpen) controller.close()
      })
    },
    cancel() {
      isOpen = false
      rendering.abort()
      onCancel()
    },
  })
}

/** React ends the document when its own parts are done, and a value that no component reads may come after that. */
function withoutEnd(html: string): string {
  return html.endsWith(END)
    ? html.slice(0, -END.length)
    : html.endsWith('</html>')
      ? html.slice(0, -'</html>'.length)
      : html
}
