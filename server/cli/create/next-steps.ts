import { paint } from '../terminal.ts'
import type { Manager } from './package-manager.ts'

/** The commands that get a new app running, a line each. Without `dir`, the user is in its folder already. */
export function nextSteps(dir: string | undefined, manager: Manager, isInstalled: boolean): string {
  const steps = [
    ...(dir === undefined ? [] : [`cd ${quotePath(dir)}`]),
    ...(isInstalled ? [] : [`${manager} install`]),
    `${manager} run dev`,
  ]
  return steps.map((step) => `  ${paint('cyan', step)}\n`).join('')
}

/** A path as one word that can be pasted into the user's shell. */
export function quotePath(dir: string, platform: string = process.platform): string {
  const word = /^[-+=~]/.test(dir) ? `./${dir}` : dir
  if (platform === 'win32') {
    if (/^[\p{L}\p{N}_.:/\\-]+$/u.test(word)) return word
    // cmd knows only double quotes, but PowerShell expands these two between them.
    return /[$`]/.test(word) ? `'${word.replaceAll("'", "''")}'` : `"${word}"`
  }
  if (/^[\p{L}\p{N}_./-]+$/u.test(word)) return word
  return /[$`"\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`
}
