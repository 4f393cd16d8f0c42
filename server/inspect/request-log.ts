import type { RequestView, StepView } from './views.ts'

const KEPT = 200

/** One file's turn in a request. */
export interface Turn extends Omit<StepView, 'ms'> {
  start: number
  end?: number
  /** The turn that waits for this one. */
  within?: Turn
}

export interface Logged extends Omit<RequestView, 'steps' | 'ms'> {
  start: number
  end?: number
  turns: Turn[]
}

/** The dev server's latest requests. It holds only text and numbers, so no request's objects outlive it here. */
export class RequestLog {
  readonly #requests: Logged[] = []
  readonly #onChange: () => void
  #lastId = 0
  #isRead = false

  /** `onChange` is called for the first change after each `read`, so nothing is sent while no inspector is open. */
  constructor(onChange: () => void) {
    this.#onChange = onChange
  }

  begin(method: string, path: string): Logged {
    const request = { id: ++this.#lastId, time: Date.now(), method, path, start: performance.now(), turns: [] }
    if (this.#requests.push(request) > KEPT) this.#requests.shift()
    this.changed()
    return request
  }

  end(request: Logged, status: number): void {
    Object.assign(request, { status, end: performance.now() })
    this.changed()
  }

  changed(): void {
    if (this.#isRead) this.#onChange()
    this.#isRead = false
  }

  /** Newest first. */
  read(): RequestView[] {
    this.#isRead = true
    return this.#requests.toReversed().map(({ start, end, turns, ...request }) => ({
      ...request,
      ms: end && end - start,
      steps: stepsOf(turns),
    }))
  }
}

/** Each file with its own time, which leaves out what it waited for further in. The middleware of one file are one step. */
function stepsOf(turns: Turn[]): StepView[] {
  const steps: StepView[] = []
  const length = ({ start, end }: Turn): number => (end ?? performance.now()) - start
  for (const turn of turns) {
    const { start: _start, end, within: _within, ...step } = turn
    const inside = turns.filter((other) => other.within === turn).reduce((sum, other) => sum + length(other), 0)
    const ms = end && Math.max(0, length(turn) - inside)
    const last = steps.at(-1)
    if (last?.role !== 'middleware' || last.file !== step.file) steps.push({ ...step, ms })
    else Object.assign(last, { ms: (last.ms ?? NaN) + (ms ?? NaN) || undefined, ending: step.ending ?? last.ending })
  }
  return steps
}
