/** Runs probes of a dependency's private parts, by name, and refuses a version in which any has moved. */
export function checkPrivateParts(dependency: string, tested: string, probes: Record<string, () => boolean>): void {
  const moved = Object.keys(probes).filter((name) => {
    try {
      return !probes[name]!()
    } catch {
      return true
    }
  })
  if (moved.length === 0) return
  throw new Error(
    `Espalier cannot run on the installed ${dependency}, which has changed: ${moved.join('; ')}. ` +
      `Update Espalier, or run \`npm install ${dependency}@${tested}\`.`,
  )
}
