import { WIRE_TYPE, type WirePage } from '../../../shared/wire.ts'
import type { Content } from '../../request/answer.ts'
import type { RequestEvent } from '../../request/event.ts'
import { limitTime, type Later } from '../data.ts'

export const WIRE_CONTENT_TYPE: string = `${WIRE_TYPE}; charset=utf-8`

/** A page for the router: its first line at once, and then each deferred value as it ends. `state` is JSON. */
export function pageLines(state: string, rest: Omit<WirePage, 'state'>, later: Later[], event: RequestEvent): Content {
  const first = `{"state":${state},${JSON.stringify(rest).slice(1)}\n`
  if (later.length === 0) return first

  const stopClock = limitTime(later, event)
  let isOpen = true
  return new ReadableStream({
    start(controller) {
      const write = (line: string): void => {
        if (isOpen) controller.enqueue(Buffer.from(line))
      }
      write(first)
      const written = later.map(({ done }, index) => done.then((json) => write(`[${index},${json}]\n`)))
      void Promise.all(written).then(() => isOpen && controller.close())
    },
    cancel() {
      isOpen = false
      stopClock()
    },
  })
}
