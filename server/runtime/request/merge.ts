import { addsUp, indexOfName, indexOfPair, type Pairs } from './header-list.ts'

// Staged headers are copied into each answer and stay staged. So a middleware sees them on its response, and an answer
// that is replaced leaves none of its own behind.

/** The answer's own header wins, but cookies and `vary` add up. Its own go last: a browser keeps the later of two cookies. */
export function mergeStaged(staged: Pairs, own: Pairs): Pairs {
  const pairs: Pairs = []
  for (let i = 0; i < staged.length; i += 2) {
    const name = staged[i]!
    // A response that was rebuilt from another has the staged cookies already.
    if ((addsUp(name) ? indexOfPair(own, name, staged[i + 1]!) : indexOfName(own, name)) === -1)
      pairs.push(name, staged[i + 1]!)
  }
  for (let i = 0; i < own.length; i++) pairs.push(own[i]!)
  return pairs
}

/** Makes in `pairs` the changes that led from one list of staged headers to another. */
export function mergeChanges(pairs: Pairs, before: Pairs, after: Pairs): void {
  const added = after.slice()
  const stagedNames = new Set<string>()
  for (let i = 0; i < before.length; i += 2) {
    const [name, value] = [before[i]!, before[i + 1]!]
    if (!removePair(added, name, value)) removePair(pairs, name, value)
    else if (indexOfPair(pairs, name, value) !== -1) stagedNames.add(name)
  }
  for (let i = 0; i < added.length; i += 2) {
    const name = added[i]!
    if (indexOfName(pairs, name) === -1) stagedNames.add(name)
    if (addsUp(name) || stagedNames.has(name)) pairs.push(name, added[i + 1]!)
  }
}

/** Leaves one line for each name but `set-cookie`. */
export function joinRepeats(pairs: Pairs): void {
  for (let i = 0; i < pairs.length; i += 2) {
    const name = pairs[i]!
    if (name === 'set-cookie') continue
    for (let at = indexOfName(pairs, name, i + 2); at !== -1; at = indexOfName(pairs, name, at)) {
      const joined = `${pairs[i + 1]}, ${pairs.splice(at, 2)[1]}`
      pairs[i + 1] = name === 'vary' ? uniqueTokens(joined) : joined
    }
  }
}

function removePair(pairs: Pairs, name: string, value: string): boolean {
  const at = indexOfPair(pairs, name, value)
  if (at !== -1) pairs.splice(at, 2)
  return at !== -1
}

function uniqueTokens(list: string): string {
  return [...new Map(list.split(',').map((token) => [token.trim().toLowerCase(), token.trim()])).values()].join(', ')
}
