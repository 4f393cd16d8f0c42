import type { Hooks } from 'crossws'
import type { Answer } from './answer.ts'
import { WEBSOCKET_HOOKS } from './h3-private.ts'
import { isResponse } from './kinds.ts'

/**
 * Runs a WebSocket's `upgrade` hook as a step of the chain, so that what it throws is an error like any other, and
 * middleware sees a refusal. The transport then finds its result in the hook's place.
 */
export function withUpgradeHook(answer: Answer, hooks: Partial<Hooks>, refuse: (response: Response) => Answer): Answer {
  const { event } = answer
  Reflect.set(event.context, WEBSOCKET_HOOKS, hooks)
  if (!hooks.upgrade || !event.exchange.isUpgrade) return answer

  const decide = async (): Promise<Answer | undefined> => {
    let result: Awaited<ReturnType<Hooks['upgrade']>>
    try {
      result = await hooks.upgrade!(event.req)
    } catch (thrown) {
      // crossws lets a hook refuse by throwing a response, or an error that has one.
      result = (thrown as { response?: Response } | undefined)?.response ?? (thrown as Response)
      if (!isResponse(result)) throw thrown
    }
    if (isResponse(result)) {
      Reflect.deleteProperty(event.context, WEBSOCKET_HOOKS)
      return refuse(result)
    }
    Reflect.set(event.context, WEBSOCKET_HOOKS, Object.create(hooks, { upgrade: { value: () => result } }))
    return undefined
  }
  return answer.readyAfter(decide())
}
