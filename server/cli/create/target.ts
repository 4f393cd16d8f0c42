import fs from 'node:fs'
import path from 'node:path'
import { CommandError } from '../command.ts'
import { printable } from '../terminal.ts'
import type { Files } from './framework.ts'

const REASONS: Record<string, string> = {
  EACCES: 'you have no permission to write there',
  EPERM: 'you have no permission to write there',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  ENOTDIR: 'a file is in the way',
  ENOENT: 'a link on the way leads nowhere',
  ELOOP: 'a link on the way leads to itself',
}

/** The real path of the folder for a new app. Throws unless the app can be written there with nothing lost. */
export function resolveTarget(dir: string, cwd: string): string {
  const target = path.resolve(cwd, dir)
  try {
    let existing = target
    while (!fs.lstatSync(existing, { throwIfNoEntry: false }) && existing !== path.dirname(existing))
      existing = path.dirname(existing)
    if (!fs.statSync(existing).isDirectory()) throw new Error(REASONS.ENOTDIR)
    // The system finds a name too long only in a folder that exists.
    for (const name of path.relative(existing, target).split(path.sep))
      fs.lstatSync(path.join(existing, name), { throwIfNoEntry: false })
    if (existing === target) checkEmpty(target)
    fs.accessSync(existing, fs.constants.W_OK | fs.constants.X_OK)
    return path.join(fs.realpathSync(existing), path.relative(existing, target))
  } catch (error) {
    throw new CommandError(`Cannot create an app in ${printable(dir)}: ${reasonOf(error)}. Choose another folder.`)
  }
}

/** Writes only new files, even if one has appeared since the folder was checked. */
export function writeApp(target: string, files: Files): void {
  try {
    for (const [name, content] of files) {
      const file = path.join(target, name)
      fs.mkdirSync(path.dirname(file), { recursive: true })
      fs.writeFileSync(file, content, { flag: 'wx' })
    }
  } catch (error) {
    throw new CommandError(`Could not write the app to ${printable(target)}: ${reasonOf(error)}.`)
  }
}

function checkEmpty(folder: string): void {
  const held = fs.readdirSync(folder).filter((name) => name !== '.git')
  const more = held.length > 3 ? ` and ${held.length - 3} more` : ''
  if (held.length > 0) throw new Error(`it is not empty (it holds ${held.slice(0, 3).join(', ')}${more})`)
}

function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException
  return REASONS[code] ?? printable(message)
}
