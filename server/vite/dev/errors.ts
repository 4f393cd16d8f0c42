import fs from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { relativeTo } from '../../manifest/folders.ts'
import { messageOf } from '../../runtime/errors/module-error.ts'
import type { DevErrors } from '../../runtime/request/app-core.ts'
import { preferredFormat } from '../../runtime/request/negotiate.ts'
import { JSON_TYPE } from '../../runtime/request/to-answer.ts'
import { escapeHtml } from '../html.ts'
import type { Project } from '../project.ts'

/** The event that tells the error page and the inspector that the app has changed. */
export const UPDATE_EVENT = 'espalier:update'

/** The `details` of a 500 in dev. */
interface Details {
  /** Such as `routes/users.ts:12:3`. */
  at?: string
  frame?: string
  stack?: string
}

interface Place {
  file: string
  line: number
  column: number
}

/** The framework's own files, which are no part of the app even where they lie inside it. */
const OWN = fileURLToPath(new URL('../..', import.meta.url))

/** Shows failures with their file, line and code, to programs as JSON and to browsers as a page. */
export class ErrorReporter implements DevErrors {
  readonly #root: string
  readonly #viteBase: string

  constructor({ folders, viteBase }: Project) {
    this.#root = folders.root
    this.#viteBase = viteBase
  }

  details(thrown: unknown): Details {
    const chain: Error[] = []
    for (let error = thrown; error instanceof Error && !chain.includes(error); error = error.cause) chain.unshift(error)
    const place = chain.map(placeOf).find((found) => found !== undefined)
    const stack = chain[0]?.stack
      ?.split('\n')
      .filter((line) => /^\s+at /.test(line))
      .join('\n')
    return {
      at: place && `${relativeTo(this.#root, place.file)}:${place.line}:${place.column}`,
      frame: place && frameOf(place),
      stack: stack || undefined,
    }
  }

  message(thrown: unknown): string {
    // A parse error has a frame of its own in its message, after the line that says what is wrong.
    const text = stripVTControlCharacters(messageOf(thrown))
    return text.replace(/Transform failed with \d+ errors?:\s+(?:\[\w+\] )?(?:Error: )?(.*)[^]*/, '$1')
  }

  /** For the terminal. */
  text(thrown: unknown): string {
    const { at, frame } = this.details(thrown)
    return [this.message(thrown), at && `  at ${at}`, frame].filter(Boolean).join('\n')
  }

  page(thrown: unknown, accept: string | null | undefined): string | undefined {
    if (preferredFormat(accept) !== 'html') return undefined
    const { at, frame, stack } = this.details(thrown)
    const message = this.message(thrown)
    return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<title>${escapeHtml(message.split('\n')[0]!)}</title>
<style>
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 60rem; margin: 3rem auto; padding: 0 1.25rem }
h1 { font-size: 1.15rem; font-weight: 600; white-space: pre-wrap; overflow-wrap: anywhere; border-left: 4px solid #d9480f; padding-left: 1rem }
pre { font: 13px/1.6 ui-monospace, monospace; overflow: auto; padding: 1rem; border-radius: 8px; background: #8881 }
small { opacity: .7 }
</style>
<script type="module">
import { createHotContext } from '${this.#viteBase}@vite/client'
createHotContext('/@espalier/error').on('${UPDATE_EVENT}', () => location.reload())
</script>
</head>
<body>
<small>500 Internal Server Error</small>
<h1>${escapeHtml(message)}</h1>
${at ? `<p><code>${escapeHtml(at)}</code></p>` : ''}
${frame ? `<pre>${escapeHtml(frame)}</pre>` : ''}
${stack ? `<details><summary>Stack</summary><pre>${escapeHtml(stack)}</pre></details>` : ''}
<p><small>Only the dev server shows this page. It reloads when you save.</small></p>
</body>
</html>`
  }

  /** Answers a request where there is no app to do it. */
  send(req: IncomingMessage, res: ServerResponse, thrown: unknown): void {
    const page = this.page(thrown, req.headers.accept)
    const body =
      page ??
      JSON.stringify({
        status: 500,
        code: 'INTERNAL_SERVER_ERROR',
        message: this.message(thrown),
        details: this.details(thrown),
      })
    res.writeHead(500, {
      'content-type': page ? 'text/html; charset=utf-8' : JSON_TYPE,
      'content-length': Buffer.byteLength(body),
      'cache-control': 'no-store',
    })
    res.end(body)
  }
}

/** Where in the app's own code an error arose: what Vite reports for a file that it cannot compile, else the top frame. */
function placeOf(
  error: Error & { id?: string; loc?: { file?: string; line: number; column: number } },
): Place | undefined {
  const { loc, id } = error
  const reported = loc?.file ?? id
  if (loc && reported && path.isAbsolute(reported)) return { file: reported, line: loc.line, column: loc.column + 1 }
  const [, line, column] = /\[ ?[^\n]*:(\d+):(\d+) ?\]/.exec(stripVTControlCharacters(error.message)) ?? []
  if (id && line) return { file: id, line: Number(line), column: Number(column) }

  for (const frame of error.stack?.matchAll(/^\s+at (?:async )?(?:[^/\\\n]*? \()?(.+):(\d+):(\d+)\)?$/gm) ?? []) {
    const file = frame[1]!.startsWith('file:') ? fileURLToPath(frame[1]!) : frame[1]!
    if (!path.isAbsolute(file) || /[/\\]node_modules[/\\]/.test(file) || path.normalize(file).startsWith(OWN)) continue
    return { file, line: Number(frame[2]), column: Number(frame[3]) }
  }
  return undefined
}

function frameOf({ file, line, column }: Place): string | undefined {
  if (!fs.existsSync(file)) return undefined
  const first = Math.max(1, line - 2)
  const width = String(line + 2).length
  const lines = fs
    .readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .slice(first - 1, line + 2)
  return lines
    .map((text, index) => {
      const row = `${first + index === line ? '>' : ' '} ${String(first + index).padStart(width)} | ${text.slice(0, 200)}`
      return first + index === line
        ? `${row}\n  ${' '.repeat(width)} | ${text.slice(0, Math.min(column - 1, 200)).replace(/[^\t]/g, ' ')}^`
        : row
    })
    .join('\n')
}
