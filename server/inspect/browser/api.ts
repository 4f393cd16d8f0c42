import type { Answers } from '../views.ts'

export async function ask<Name extends keyof Answers>(name: Name, query: string[][] = []): Promise<Answers[Name]> {
  const response = await fetch(new URL(`api/${name}?${new URLSearchParams(query)}`, import.meta.url))
  if (!response.ok) throw new Error(`The dev server answered ${response.status}.`)
  return (await response.json()) as Answers[Name]
}

/** An `ask` that gives undefined once a later one has begun, so that a slow answer never replaces a newer. */
export function latest<Name extends keyof Answers>(
  name: Name,
): (query?: string[][]) => Promise<Answers[Name] | undefined> {
  let turn = 0
  return async (query) => {
    const mine = ++turn
    // While the server restarts there is no answer, and the page reloads when it is back.
    const answer = await ask(name, query).catch(() => undefined)
    return mine === turn ? answer : undefined
  }
}
