import { ConfigError, positionOf } from './problems.ts'

export function parseJson(text: string, label: string): unknown {
  if (text.trim() === '') return undefined
  try {
    return JSON.parse(text)
  } catch {
    throw new ConfigError(
      `${label}, ${positionOf(text, faultOffset(text))}: not valid JSON. Look for a missing or extra comma, quote or bracket, or a comment.`,
    )
  }
}

/** V8 often quotes the text and gives no position, so this finds the longest start that JSON could still continue. */
function faultOffset(text: string): number {
  let [low, high] = [0, text.length]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (couldContinue(text.slice(0, middle))) low = middle
    else high = middle - 1
  }
  return low
}

function couldContinue(start: string): boolean {
  try {
    JSON.parse(start)
    return true
  } catch (error) {
    const { message } = error as SyntaxError
    return message.startsWith('Unexpected end') || Number(/at position (\d+)/.exec(message)?.[1]) >= start.length
  }
}
