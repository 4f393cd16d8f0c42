import path from 'node:path'

const DEEPEST = 16

/** Places packages as npm does: at the top where the name is free, else inside the package that needs another version. */
export function layOut(
  top: string,
  direct: Map<string, string>,
  dependenciesOf: (folder: string) => [string, string][],
  reached: string[],
): Map<string, string> {
  const slot = (dir: string, name: string): string => path.join(dir, 'node_modules', name)
  const placed = new Map([...direct].map(([name, folder]) => [slot(top, name), folder]))
  const visible = (from: string, name: string): string | undefined =>
    placed.get(slot(from, name)) ?? (from === top ? undefined : visible(path.dirname(from), name))

  // A Map's iteration takes in what is added meanwhile, so this goes breadth first.
  let undeclared: string[] | undefined
  let visited = 0
  for (const [target, folder] of placed) {
    for (const [name, dependency] of dependenciesOf(folder)) {
      const seen = visible(target, name)
      // Versions that need each other in a ring would nest for ever.
      if (seen !== dependency && target.split(`${path.sep}node_modules${path.sep}`).length > DEEPEST)
        throw new Error(`The versions of ${name} depend on each other in a ring. Install one version of it.`)
      if (seen !== dependency) placed.set(slot(seen === undefined ? top : target, name), dependency)
    }
    if (++visited < placed.size || undeclared) continue
    // Last come the packages that were reached without being declared, as a flat install allows.
    undeclared = reached.filter((other) => ![...placed.values()].includes(other))
    for (const other of undeclared) {
      const name = other.slice(other.lastIndexOf(`node_modules${path.sep}`) + 'node_modules/'.length)
      if (!placed.has(slot(top, name))) placed.set(slot(top, name), other)
    }
  }
  return placed
}
