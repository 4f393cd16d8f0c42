import { closest } from '../runtime/config/closest.ts'

/** A sentence that names the likeliest of `known`, with a space before it, or nothing where none is close. */
export function didYouMean(typed: string, known: string[]): string {
  // In a short word, two swapped letters are more edits than `closest` allows.
  const letters = (text: string): string => text.split('').sort().join('')
  const best =
    known.find((name) => letters(name) === letters(typed)) ??
    closest(typed, known) ??
    known.find((name) => typed.length > 2 && name.startsWith(typed))
  return best ? ` Did you mean ${best}?` : ''
}
