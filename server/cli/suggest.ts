/** A sentence that names the likeliest of `known`, with a space before it, or nothing where none is close. */
export function didYouMean(typed: string, known: string[]): string {
  const text = typed.toLowerCase()
  const [best] = known
    .map((name) => {
      const lower = name.toLowerCase()
      return { name, cost: text.length > 2 && lower.startsWith(text) ? 0.5 : distance(text, lower) }
    })
    .filter(({ name, cost }) => cost <= Math.max(2, name.length / 3) && cost < text.length)
    .sort((a, b) => a.cost - b.cost)
  return best ? ` Did you mean ${best.name}?` : ''
}

/** The fewest insertions, deletions and replacements that turn one text into the other. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(a[i] !== b[j])))
    row = next
  }
  return row.at(-1)!
}
