import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { Plugin } from 'vite'
import { literal } from '../../generate/source.ts'
import { VirtualIds } from '../ids.ts'
import { exportAllOf } from './commonjs.ts'
import { isModule, readPackageJson } from './package-json.ts'
import type { External } from './placement.ts'

// The browser gets a package's `module`, and Node its `main`, where the default export is the whole of `exports` and
// names may be missing. Compiling `module` for the server would leave other packages with a second copy, through `main`.
// So the one copy is `main`, and pages see it in the shape of `module`.

/** Marks a specifier that has been resolved already. */
const MAIN = 'espalier-main:'
const VIEWS = new VirtualIds<string>('dual')
const REQUIRES = new VirtualIds<string>('dual-require', 'cjs')

/** Whether Node loads CommonJS where a bundler finds another file. */
export function isDual({ folder, file }: External, bundlers: string): boolean {
  if (file === bundlers || isModule(file, folder)) return false
  return !readPackageJson(folder).exports && /\bexports\b/.test(fs.readFileSync(file, 'utf8'))
}

/** The id of the module that gives an external one the shape of its `module`. */
export function dualView(external: string): string {
  return VIEWS.idOf(external)
}

export function dualViews(): Plugin {
  return {
    name: 'espalier:dual',
    enforce: 'pre',
    applyToEnvironment: ({ name }) => name === 'ssr',
    resolveId: {
      filter: { id: /^(?:\0?virtual:espalier\/dual|espalier-main:)/ },
      handler: (id) => (id.startsWith(MAIN) ? { id: id.slice(MAIN.length), external: true } : id.replace(/^\0?/, '\0')),
    },
    load: {
      filter: { id: [VIEWS.filter.id, REQUIRES.filter.id] },
      handler(id) {
        const required = REQUIRES.read(id)
        if (required) return `module.exports = require(${literal(MAIN + required)})`
        const external = VIEWS.read(id)!
        const lines =
          this.environment.mode === 'build'
            ? [`import main from ${literal(MAIN + external)}`, `export * from ${literal(REQUIRES.idOf(external))}`]
            : [
                "import { createRequire } from 'node:module'",
                `const main = createRequire(${literal(external)})(${literal(fileURLToPath(external))})`,
                exportAllOf('main'),
              ]
        return [...lines, "export default main?.__esModule && 'default' in main ? main.default : main"].join('\n')
      },
    },
  }
}
