import path from 'node:path'
import { parseSync, Visitor, type ESTree, type Plugin } from 'vite'
import { relativeTo } from '../../manifest/folders.ts'
import { OWN } from '../ids.ts'
import type { Project } from '../project.ts'

const MENTION = /\b__(?:dir|file)name\b|\bimport\.meta\b/
const PLACES = ['url', 'dirname', 'filename']
/** These still work from the bundle. */
const HARMLESS_CALL = /(?:^|\.)(?:createRequire|Worker)$/

/** Warns where the app's server code asks where its own file is. In the bundle it is somewhere else, with no neighbours. */
export function ownPlace(project: Project, isBrowserCode: (id: string) => boolean): Plugin {
  return {
    name: 'espalier:own-place',
    apply: 'build',
    applyToEnvironment: ({ name }) => name === 'ssr',
    transform: {
      filter: { code: MENTION, id: { include: /\.[cm]?[jt]sx?$/, exclude: /\/node_modules\// } },
      handler(code, id) {
        const use = path.isAbsolute(id) && !id.startsWith(OWN) && !isBrowserCode(id) && firstUse(code)
        if (!use) return
        this.environment.logger.warn(
          `${relativeTo(project.folders.root, id)} uses ${use}, but in dist/ the files around it are not there. ` +
            "Import what it needs with ?path, as in: import folder from './templates?path'",
        )
      },
    },
  }
}

function firstUse(code: string): string | undefined {
  const harmless: ESTree.Node[] = []
  const uses: [node: ESTree.Node, text: string][] = []
  const urls: [name: string, value: ESTree.Node][] = []
  const passed = new Set<string>()
  const note = (node: ESTree.Node, text: string): void => void uses.push([node, text])
  const onCall = (node: ESTree.CallExpression | ESTree.NewExpression): void => {
    const [first] = node.arguments
    if (!first || !HARMLESS_CALL.test(code.slice(node.callee.start, node.callee.end))) return
    harmless.push(first)
    if (first.type === 'Identifier') passed.add(first.name)
  }
  const isMeta = (node: ESTree.Node | null): boolean => node?.type === 'MetaProperty' && node.meta.name === 'import'
  const onKey = (node: ESTree.Node, key: ESTree.Node): void => {
    if (key.type === 'Identifier' && PLACES.includes(key.name)) note(node, `import.meta.${key.name}`)
  }
  new Visitor({
    CallExpression: onCall,
    NewExpression: onCall,
    MemberExpression(node) {
      if (isMeta(node.object)) onKey(node, node.property)
      else if (!node.computed) harmless.push(node.property)
    },
    VariableDeclarator({ id, init }) {
      if (id.type === 'Identifier' && init?.type === 'NewExpression') urls.push([id.name, init])
      if (id.type !== 'ObjectPattern' || !isMeta(init)) return
      for (const property of id.properties) if (property.type === 'Property') onKey(id, property.key)
    },
    Identifier(node) {
      if (node.name === '__dirname' || node.name === '__filename') note(node, node.name)
    },
  }).visit(parseSync('module.js', code).program)

  // A worker's URL may be given a name first.
  for (const [name, value] of urls) if (passed.has(name)) harmless.push(value)
  return uses.find(([node]) => !harmless.some(({ start, end }) => start <= node.start && node.end <= end))?.[1]
}
