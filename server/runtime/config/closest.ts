/** The candidate that `name` is most likely a misspelling of. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_.]/g, '')
  const typed = bare(name)
  let least = Math.min(3, Math.ceil(typed.length / 3)) + 1
  let best: string | undefined
  for (const candidate of candidates) {
    const edits = distance(typed, bare(candidate))
    if (edits < least) [least, best] = [edits, candidate]
  }
  return best
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(a[i] !== b[j])))
    row = next
  }
  return row[b.length]!
}
