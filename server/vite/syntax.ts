import { parseSync, transformWithOxc, Visitor, type Plugin } from 'vite'
import { relativeTo } from '../manifest/folders.ts'
import { OWN, withoutQuery } from './ids.ts'
import type { Project } from './project.ts'

/** The oldest runtime that the server is compiled for. */
export const SERVER_TARGET = 'node20.19'

const SUSPECT =
  /(?:^|[\s=({;])@(?!__[A-Z_]+__\b)[\w$(]|\baccessor\s+[\w#$[]|\bimport[\s.]+(?:defer|source)\b|\(\?[ims-]+:|\(\?<\w+>.*\(\?<\w+>/
const USING = /\busing\s+[\w$]+\s*(?:=|of\b)/
const COMMENT_LINE = /^[ \t]*(?:\/\/|\/\*|\*(?![\w[]))(?!.*\*\/[ \t]*\S).*$/gm

const DECORATORS = 'Set "experimentalDecorators" in tsconfig.json, or add a Vite plugin that compiles them.'

/** Refuses syntax that the compiler leaves as it is and a runtime lacks. It would otherwise fail only when it loads. */
export function syntax(project: Project): Plugin {
  return {
    name: 'espalier:syntax',
    enforce: 'post',
    transform: {
      filter: {
        id: { include: /\.[cm]?[jt]sx?(?:\?|$)/, exclude: /\/node_modules\/(?:\.vite|zod|h3|react|react-dom)\// },
        code: [SUSPECT, USING],
      },
      async handler(code, id) {
        if (id.startsWith(OWN)) return undefined
        const bare = withoutCommentLines(code)
        const fault = SUSPECT.test(bare) && faultIn(code)
        if (fault)
          this.error({ message: `${relativeTo(project.folders.root, withoutQuery(id))} has ${fault}`, stack: '' })

        // A build compiles this away, and Vite's dev server does not.
        const { mode, config } = this.environment
        if (mode !== 'dev' || config.consumer !== 'server' || !USING.test(bare)) return undefined
        const result = await transformWithOxc(code, withoutQuery(id), { lang: 'js', target: SERVER_TARGET })
        return { code: result.code, map: result.map }
      },
    },
  }
}

/** Enough to keep a pattern from matching documentation. */
export function withoutCommentLines(code: string): string {
  return code.replace(COMMENT_LINE, '')
}

function faultIn(code: string): string | undefined {
  let fault: string | undefined
  const checkPhase = ({ phase }: { phase?: string | null }): void => {
    if (phase) fault ??= `\`import ${phase}\`, which no supported runtime has. Use import().`
  }
  new Visitor({
    Decorator: () => void (fault ??= `a decorator, which Node and browsers cannot run. ${DECORATORS}`),
    AccessorProperty: () =>
      void (fault ??= 'an `accessor` field, which Node and browsers cannot run. Use get and set.'),
    ImportDeclaration: checkPhase,
    ImportExpression: checkPhase,
    Literal(node) {
      try {
        if ('regex' in node) RegExp(node.regex.pattern, node.regex.flags)
      } catch {
        fault ??= `the regular expression ${node.raw}, which Node ${process.versions.node} cannot run.`
      }
    },
  }).visit(parseSync('module.js', code).program)
  return fault
}
