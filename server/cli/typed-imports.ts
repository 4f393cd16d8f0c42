import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import path from 'node:path'
import { parseSync, Visitor, type ESTree } from 'vite'
import { realPath } from '../manifest/list.ts'
import { modulesOf } from '../manifest/modules.ts'
import { CODE_EXTENSIONS, withoutExtension } from '../manifest/names.ts'
import type { Project } from '../vite/project.ts'

/** A `./$name` import that is not its file's name. */
interface WrongImport {
  /** The file and line. */
  at: string
  found: string
  own: string
}

/** Finds the wrong `./$name` imports in the app's files and, with `fix`, rewrites those specifiers and nothing else. */
export function checkTypedImports(project: Project, fix: boolean): { wrong: WrongImport[]; skipped: string[] } {
  const wrong: WrongImport[] = []
  const skipped: string[] = []
  for (const file of modulesOf(project.manifest.table)) {
    // Vite knows a linked file by its real name, so that is the name it must import.
    const real = realPath(project.path(file))
    if (real === undefined) continue
    const bytes = fs.readFileSync(real)
    const own = `./$${withoutExtension(path.basename(real))}`
    const isWrong = (specifier: string): boolean =>
      /^\.\/\$[^/]*$/.test(specifier) &&
      specifier !== own &&
      withoutExtension(specifier) !== own &&
      !isRealModule(path.resolve(real, '..', specifier))

    // Latin-1 maps each byte to a character and back, so a file that is not UTF-8 keeps its bytes.
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1'
    let text = bytes.toString(encoding)
    if (!text.replaceAll(`'${own}'`, '').includes('./$')) continue
    const specifiers = specifiersIn(real, text)
    if (!specifiers) skipped.push(`${file} has a syntax error, so its imports were not checked.`)

    const found = specifiers?.filter(({ value }) => isWrong(value)) ?? []
    for (const { start, value } of found)
      wrong.push({ at: `${file}:${text.slice(0, start).split('\n').length}`, found: value, own })
    if (!fix || found.length === 0) continue
    for (const { start, end } of found.toReversed())
      text = text.slice(0, start) + quoted(own, text[start]!, encoding) + text.slice(end)
    fs.writeFileSync(real, text, encoding)
  }
  return { wrong, skipped }
}

/** In the order of the text. Undefined where it does not parse. */
function specifiersIn(file: string, text: string): ESTree.StringLiteral[] | undefined {
  const { program, errors } = parseSync(file, text)
  if (errors.length > 0) return undefined
  const found: ESTree.StringLiteral[] = []
  const take = ({ source }: { source: ESTree.Expression | null }): void => {
    if (source?.type === 'Literal' && typeof source.value === 'string') found.push(source as ESTree.StringLiteral)
  }
  new Visitor({
    ImportDeclaration: take,
    ImportExpression: take,
    ExportAllDeclaration: take,
    ExportNamedDeclaration: take,
    TSImportType: take,
  }).visit(program)
  return found.sort((a, b) => a.start - b.start)
}

function isRealModule(target: string): boolean {
  const stem = withoutExtension(target.replace(/\?[^/\\]*$/, ''))
  const endings = [...CODE_EXTENSIONS, 'json', 'd.ts'].flatMap((extension) => [`.${extension}`, `/index.${extension}`])
  return ['', ...endings].some((ending) => {
    try {
      return fs.statSync(stem + ending).isFile()
    } catch {
      return false
    }
  })
}

function quoted(text: string, quote: string, encoding: BufferEncoding): string {
  const escaped = JSON.stringify(text).slice(1, -1)
  const inside = quote === '"' ? escaped : escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")
  return quote + Buffer.from(inside).toString(encoding) + quote
}
