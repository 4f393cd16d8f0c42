import path from 'node:path'
import { parseSync, Visitor, type ESTree, type Plugin } from 'vite'
import { withoutQuery } from '../ids.ts'
import { findPackage, installedFolderOf, packageNameOf } from './package-json.ts'

// Many React packages are CommonJS that was compiled from ES modules. Their types and READMEs make the component the
// default import, where Node and Vite give the whole of `exports`. Code may count on that, but not where the import is a
// tag, which React would refuse. So only there is it replaced by `exports.default`.

export function defaultTags(): Plugin {
  return {
    name: 'espalier:default-tags',
    enforce: 'pre',
    transform: {
      filter: { id: /^[^\0]*\.[jt]sx(?:\?|$)/, code: /\bimport\s+[A-Z][\w$]*(?:\s*,|\s+from\s*['"][^.])/ },
      handler(code, id) {
        const file = withoutQuery(id)
        const { program } = parseSync(file, code)
        const tags = tagsIn(program)
        const imports = program.body.filter((node) => node.type === 'ImportDeclaration')
        const bindings = imports.flatMap(({ importKind, source, specifiers: [first] }) =>
          importKind !== 'type' &&
          first?.type === 'ImportDefaultSpecifier' &&
          tags.has(first.local.name) &&
          isInstalled(source.value, file)
            ? [first.local]
            : [],
        )
        if (bindings.length === 0) return undefined

        // A pragma counts only in the comments before the first statement.
        const top = program.body.find((node) => !('directive' in node && node.directive))!.start
        // No line is added, so each keeps its number.
        const renamed = bindings.reduceRight((text, { start }) => insert(text, start, '__whole'), code)
        return { code: insert(renamed, top, bindings.map(unwrapping).join('')), map: null }
      },
    },
  }
}

function tagsIn(program: ESTree.Program): Set<string> {
  const tags = new Set<string>()
  new Visitor({
    JSXOpeningElement({ name }) {
      if (name.type === 'JSXIdentifier' && /^[A-Z]/.test(name.name)) tags.add(name.name)
    },
  }).visit(program)
  return tags
}

/** The app's own files may lie on a circle of imports, where a binding cannot be read as the file starts. */
function isInstalled(specifier: string, importer: string): boolean {
  const name = packageNameOf(specifier)
  const folder = name && findPackage(name, path.dirname(importer))
  return Boolean(folder && installedFolderOf(folder + path.sep))
}

function unwrapping({ name }: { name: string }): string {
  const whole = `__whole${name}`
  return `const ${name} = (typeof ${whole} === 'object' && ${whole}?.__esModule && ${whole}.default) || ${whole};`
}

function insert(text: string, at: number, added: string): string {
  return text.slice(0, at) + added + text.slice(at)
}
