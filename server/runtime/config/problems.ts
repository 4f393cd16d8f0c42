/** The config cannot be used. The message lists every problem and never a value. */
export class ConfigError extends Error {
  override name = 'ConfigError'
  readonly problems: readonly string[]

  constructor(...problems: string[]) {
    super(`The config is not valid:\n${problems.map((problem) => `  - ${problem}`).join('\n')}`)
    this.problems = problems
    // The fault is in a file or a variable, so the frames would point at the wrong place.
    this.stack = `${this.name}: ${this.message}`
  }
}

/** What one load has to say. */
export class Findings {
  readonly problems: string[] = []
  readonly warnings: string[] = []

  /** Runs a step and keeps its problems, so that the later steps can add theirs. Gives false if it failed. */
  async collect(step: () => unknown): Promise<boolean> {
    try {
      await step()
      return true
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error
      this.problems.push(...error.problems)
      return false
    }
  }

  throwIfAny(): void {
    if (this.problems.length > 0) throw new ConfigError(...new Set(this.problems))
  }
}

/** `line 3, column 7` */
export function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n')
  return `line ${lines.length}, column ${lines.at(-1)!.length + 1}`
}

/** A key's dotted name. A slip such as `{ password:secret }` makes the value part of the key, so that part is cut. */
export function keyName(path: readonly PropertyKey[]): string {
  return path
    .map((key) => String(key).replace(/([:=\s\p{Cc}]).*/su, (_, mark) => (/[:=]/.test(mark) ? `${mark}…` : '…')))
    .join('.')
}
