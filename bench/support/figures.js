export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** The median of each round's ratio, so that a slow minute counts against both sides alike. */
export const pairedRatio = (values, bases) => median(values.map((value, round) => value / bases[round]))

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

export function printTable(title, [head, ...rows]) {
  const line = (cells) => `| ${cells.join(' | ')} |`
  console.log(`\n## ${title}\n\n${[line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line)].join('\n')}`)
}

export const duration = (ms) => (ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(1)} s`)
