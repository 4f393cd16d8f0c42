import fs from 'node:fs'
import path from 'node:path'
import { globSync } from 'glob'

/** File names, relative to a folder and with forward slashes, to their text. */
export type Files = Map<string, string>

/** Keeps a folder equal to a set of files, and touches only those that differ, so that editors and watchers stay calm. */
export class Writer {
  readonly #dir: string
  /** What the folder holds. The text is undefined until this writer has read or written the file. */
  #known: Map<string, string | undefined> | undefined

  constructor(dir: string) {
    this.#dir = dir
  }

  /** Writes the files. With `prune`, it also removes every other file. */
  write(files: Files, prune: boolean): void {
    if (!fs.existsSync(this.#dir)) this.#known = new Map()
    const known = (this.#known ??= new Map(
      globSync('**/*', { cwd: this.#dir, dot: true, nodir: true, posix: true, ignore: '*.tmp' }).map((name) => [
        name,
        undefined,
      ]),
    ))

    // Stale files go first: where case does not matter, a renamed file's old name is also its new one.
    for (const name of prune ? known.keys() : []) {
      if (files.has(name)) continue
      this.#remove(path.join(this.#dir, name))
      known.delete(name)
    }

    for (const [name, text] of files) {
      if (known.get(name) === text) continue
      const file = path.join(this.#dir, name)
      if (!known.has(name) || readIfThere(file) !== text) this.#put(file, text)
      known.set(name, text)
    }
  }

  #put(file: string, text: string): void {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    if (path.dirname(file) !== this.#dir) return fs.writeFileSync(file, text)
    // Another process, such as a test run beside the dev server, may be importing this module.
    const draft = `${file}.${process.pid}.tmp`
    fs.writeFileSync(draft, text)
    fs.renameSync(draft, file)
  }

  #remove(file: string): void {
    fs.rmSync(file, { force: true })
    try {
      for (let dir = path.dirname(file); dir !== this.#dir; dir = path.dirname(dir)) fs.rmdirSync(dir)
    } catch {
      // The first folder that still holds something ends the clean-up.
    }
  }
}

function readIfThere(file: string): string | undefined {
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}
