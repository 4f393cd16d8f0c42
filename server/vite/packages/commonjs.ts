import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { isCSSRequest, parseSync, Visitor, type ESTree, type Plugin } from 'vite'
import { ssrExportAllKey } from 'vite/module-runner'
import fs from 'node:fs'
import { literal } from '../../generate/source.ts'
import { OWN, withoutQuery } from '../ids.ts'
import type { Project } from '../project.ts'

// The bundler takes CommonJS, and Vite's dev server does not. So in dev such a file becomes two modules, as in a bundle:
// one that only wraps its code in a function, which keeps `require` lazy and cycles whole, and one that calls it.

const WRAPPED = 'espalier-commonjs'
const CANDIDATE = /\.c?js(?:\?(?:v=\w+|espalier-commonjs)(?:&.*)?)?$/
const MENTION = /\bmodule\.exports\b|\bexports\s*[.[,)]|\brequire\s*\(/

interface Shape {
  requires: Set<string>
  /** What it exports, as far as the source shows. */
  names: Set<string>
}

/** Server code that exports every key of an object, whichever they turn out to be. Only a module runner has this. */
export function exportAllOf(variable: string): string {
  return `${ssrExportAllKey}(${variable})`
}

export function commonJs(project: Project): Plugin {
  return {
    name: 'espalier:commonjs',
    apply: 'serve',
    // Vitest runs CommonJS itself.
    applyToEnvironment: () => !project.isUnderTest,
    transform: {
      filter: { id: CANDIDATE, code: MENTION },
      async handler(code, id) {
        const file = withoutQuery(id)
        const { config } = this.environment
        if (!path.isAbsolute(file) || file.startsWith(OWN) || file.startsWith(`${config.cacheDir}/`)) return undefined
        const shape = shapeOf(file, code)
        if (!shape) return undefined
        const isServer = config.consumer === 'server'
        const targets = new Map<string, { id: string; external?: unknown }>()
        for (const specifier of shape.requires) {
          // What cannot be found throws when it is required, which the code may expect.
          const found = await this.resolve(specifier, file, { custom: { isRequire: true } }).catch(() => null)
          if (found) targets.set(specifier, found)
        }
        if (id.includes(WRAPPED)) return { code: wrapper(code, targets, isServer), map: null }

        const passedOn = [...targets.values()].flatMap((target) => [...(shapeAt(target.id)?.names ?? [])])
        const names = [...new Set([...shape.names, ...passedOn])].filter((name) => name !== 'default')
        const lines = [
          `import { load } from ${literal(`${file}?${WRAPPED}`)}`,
          'const all = load()',
          'export default all',
          ...(isServer
            ? [exportAllOf('all')]
            : names.map((name, i) => `const _${i} = all?.[${literal(name)}]; export { _${i} as ${literal(name)} }`)),
        ]
        return { code: lines.join('\n'), map: { mappings: '' } }
      },
    },
  }
}

/** All that is added before the code is on its first line, so that lines keep their numbers. */
function wrapper(code: string, targets: Map<string, { id: string; external?: unknown }>, isServer: boolean): string {
  const imports: string[] = []
  const cases = [...targets].map(([specifier, { id, external }]) => {
    const local = `__required${imports.length}`
    const take = (from: string, value: string): string => {
      imports.push(`import * as ${local} from ${literal(from)};`)
      return value
    }
    let value: string
    if (external || id.endsWith('.node'))
      value = `__native(${literal(id.startsWith('file:') ? fileURLToPath(id) : id)})`
    else if (isServer || !id.includes('/node_modules/.vite')) {
      if (shapeAt(id)) value = take(`${withoutQuery(id)}?${WRAPPED}`, `${local}.load()`)
      else if (id.endsWith('.json')) value = take(specifier, `${local}.default`)
      else value = take(specifier, isCSSRequest(id) ? `({ ...${local} })` : `({ __esModule: true, ...${local} })`)
    } else value = take(specifier, `__unwrap(${local})`)
    return `case ${literal(specifier)}: return ${value};`
  })
  const native = isServer
    ? `import { createRequire as __createRequire } from 'node:module'; const __native = __createRequire(import.meta.url);`
    : `const __native = (id) => { throw new Error('Cannot find module ' + id) };` +
      // Vite gives a CommonJS package to the browser as its default export, with a copy of its keys beside it.
      `const __unwrap = (all) => 'default' in all && Object.keys(all).every((key) => key === 'default' || all[key] === all.default?.[key]) ? all.default : { __esModule: true, ...all };`
  return (
    `${imports.join('')}${native}` +
    `const __require = Object.assign((id) => { switch (id) { ${cases.join('')} } return __native(id) }, __native);` +
    `let __module; export function load() { if (!__module) try { __module = { exports: {} }; __run.call(__module.exports, __module.exports, __require, __module, import.meta.filename, import.meta.dirname) } catch (error) { __module = undefined; throw error } return __module.exports }` +
    `function __run(exports, require, module, __filename, __dirname) {${code.replace(/^\uFEFF?#!.*/, '')}\n}`
  )
}

function shapeAt(id: string): Shape | undefined {
  const file = withoutQuery(id)
  return CANDIDATE.test(file) && fs.existsSync(file) ? shapeOf(file, fs.readFileSync(file, 'utf8')) : undefined
}

/** Undefined for a file that is no CommonJS. */
function shapeOf(file: string, code: string): Shape | undefined {
  if (!MENTION.test(code)) return undefined
  const { program, module } = parseSync(file, code, { sourceType: 'unambiguous' })
  if (module.hasModuleSyntax) return undefined
  const shape: Shape = { requires: new Set(), names: new Set() }
  const isExports = ({ start, end }: ESTree.Node): boolean => /^(?:module\.)?exports$/.test(code.slice(start, end))
  const addName = (key: ESTree.Node | undefined): void => {
    if (key?.type === 'Identifier') shape.names.add(key.name)
    else if (key?.type === 'Literal' && typeof key.value === 'string') shape.names.add(key.value)
  }
  new Visitor({
    CallExpression({ callee, arguments: [first, second] }) {
      if (callee.type === 'Identifier' && callee.name === 'require' && first?.type === 'Literal')
        shape.requires.add(String(first.value))
      else if (first && isExports(first)) addName(second)
    },
    // A UMD file has its own name for `exports`. A name too many does no harm.
    AssignmentExpression: ({ left }) => addName(left.type === 'MemberExpression' ? left.property : undefined),
    ObjectExpression({ properties }) {
      for (const property of properties) if (property.type === 'Property') addName(property.key)
    },
  }).visit(program)
  return shape
}
