import { messageOf, ModuleError } from '../errors/module-error.ts'
import { loadModule } from '../table/load.ts'
import type { AppSource } from '../table/source.ts'
import type { RawContext } from './define-service.ts'
import { withinTime } from './time-limit.ts'

type RawHook = (context: RawContext) => unknown

export interface Hooks {
  onStart: RawHook[]
  onStop: RawHook[]
}

/** `where` names the file or call that gave them. */
export function toHooks(given: { onStart?: unknown; onStop?: unknown }, where: string): Hooks {
  const list = (name: keyof Hooks): RawHook[] => {
    const hooks = [given[name] ?? []].flat()
    if (hooks.some((hook) => typeof hook !== 'function'))
      throw new ModuleError(where, `has an ${name} that is not a function or an array of functions.`)
    return hooks as RawHook[]
  }
  return { onStart: list('onStart'), onStop: list('onStop') }
}

export async function loadHooks({ table: { lifecycle }, load }: AppSource): Promise<Hooks> {
  if (!lifecycle) return { onStart: [], onStop: [] }
  const module = await loadModule(load, lifecycle)
  const names = Object.keys(module)
  const near = names.find(
    (name) => name === 'default' || (/^on_?(start|stop)$/i.test(name) && name !== 'onStart' && name !== 'onStop'),
  )
  if (near)
    throw new ModuleError(
      lifecycle,
      `exports "${near}", which would never run. Export onStart and onStop by those names.`,
    )
  return toHooks(module, lifecycle)
}

export async function runOnStart({ onStart }: Hooks, context: RawContext): Promise<void> {
  for (const [index, hook] of onStart.entries()) {
    try {
      await hook(context)
    } catch (cause) {
      throw new Error(`${labelOf('onStart', onStart, index)} failed: ${messageOf(cause)}`, { cause })
    }
  }
}

/** Runs each hook even if another fails. Gives false if any did. */
export async function runOnStop({ onStop }: Hooks, context: RawContext, timeoutMs: number): Promise<boolean> {
  let clean = true
  for (const [index, hook] of onStop.entries()) {
    try {
      await withinTime(() => hook(context), timeoutMs)
    } catch (err) {
      clean = false
      context.log.error({ err }, `${labelOf('onStop', onStop, index)} failed`)
    }
  }
  return clean
}

function labelOf(kind: string, hooks: RawHook[], index: number): string {
  const { name } = hooks[index]!
  return `${hooks.length === 1 ? kind : `${kind}[${index}]`}${name && name !== kind ? ` (${name})` : ''}`
}
