import fs from 'node:fs'
import path from 'node:path'
import type { AppSource } from '../table/source.ts'
import { parseJson } from './json.ts'
import { ConfigError } from './problems.ts'
import { readText } from './text-file.ts'

/** The folder of config files. */
export class ConfigFolder {
  readonly #dir: string
  readonly #root: string

  constructor(source: AppSource) {
    const named = process.env.APP_CONFIG_DIR
    this.#dir = path.resolve(named || source.configDir)
    this.#root = source.envDir
    if (named && !(fs.existsSync(this.#dir) && fs.statSync(this.#dir).isDirectory()))
      throw new ConfigError(`APP_CONFIG_DIR names no folder: ${this.#dir}`)
  }

  /** A file's name in messages: relative to the app where it is inside it. */
  label(name: string): string {
    const file = path.join(this.#dir, name)
    const relative = path.relative(this.#root, file)
    return relative.startsWith('..') ? file : relative.replaceAll(path.sep, '/')
  }

  /** What the one file for a layer holds, if there is one. */
  async read(layer: string): Promise<{ label: string; data: unknown } | undefined> {
    const files = ['yaml', 'yml', 'json'].flatMap((extension) => {
      const label = this.label(`${layer}.${extension}`)
      const text = readText(path.join(this.#dir, `${layer}.${extension}`), label)
      return text === undefined ? [] : { label, text }
    })
    if (files.length > 1)
      throw new ConfigError(`${files.map(({ label }) => label).join(' and ')} are the same layer. Keep one of them.`)
    if (!files[0]) return undefined
    const { label, text } = files[0]
    // The YAML parser is large, and many apps have no YAML file.
    const parse = label.endsWith('.json') ? parseJson : (await import('./yaml.ts')).parseYaml
    return { label, data: parse(text, label) }
  }
}

/** The files' names without extensions, weakest first. A developer's own settings never reach a test. */
export function fileLayers(environment: string): string[] {
  return [...new Set(['default', environment, ...(environment === 'test' ? [] : ['local'])])]
}
