import fs from 'node:fs'
import path from 'node:path'
import { isCSSRequest, type Plugin } from 'vite'
import { literal } from '../../generate/source.ts'
import { isCodeFile } from '../../manifest/names.ts'
import { FILE_URL, filesByUrl } from '../assets.ts'
import { OWN } from '../ids.ts'
import { SCRIPT } from '../packages/resolver.ts'

/**
 * Looks after `new URL('./file', import.meta.url)`, which the bundle takes away from its file. Code, such as a worker,
 * is bundled. Any other file may be a key or a database, so it stays out of `dist/`.
 */
export function fileUrls(isBrowserCode: (id: string) => boolean): Plugin {
  const chunks = new Set<string>()
  return {
    name: 'espalier:file-urls',
    apply: 'build',
    applyToEnvironment: (environment) => environment.name === 'ssr',
    // Vite would give the URL at which a browser finds a file.
    resolveFileUrl: {
      order: 'pre',
      handler: ({ referenceId, relativePath }) =>
        chunks.has(referenceId) ? `new URL(${literal(relativePath)}, import.meta.url)` : undefined,
    },
    transform: {
      filter: { code: FILE_URL, id: { exclude: /\/node_modules\// } },
      handler(code, id) {
        if (!path.isAbsolute(id) || id.startsWith(OWN)) return undefined
        const replaced = code.replace(new RegExp(FILE_URL, 'g'), (text) => {
          const file = filesByUrl(text, id)[0]!
          if (!fs.existsSync(file) || !isCodeFile(file) || isBrowserCode(id)) return text
          const chunk = this.emitFile({ type: 'chunk', id: file, preserveSignature: 'strict' })
          chunks.add(chunk)
          // The line breaks stay, so the source map still holds.
          return `new URL(import.meta.ROLLUP_FILE_URL_${chunk}${text.replace(/[^\n]/g, '')}`
        })
        return replaced === code ? undefined : { code: replaced, map: null }
      },
    },
  }
}

/** Moves the assets whose URL server code imports to where the browser's are. */
export function publishAssets(assetsDir: () => string, onPublish: (name: string) => void): Plugin {
  return {
    name: 'espalier:server-assets',
    apply: 'build',
    applyToEnvironment: ({ name }) => name === 'ssr',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const byUrl = new Set(
          Object.values(bundle).flatMap((item) =>
            item.type === 'chunk' ? [...(item.viteMetadata?.importedAssets ?? [])] : [],
          ),
        )
        for (const [name, item] of Object.entries(bundle)) {
          // A page's styles come from the browser's build. What is of no known type, such as WebAssembly, stays private.
          if (isCSSRequest(name)) delete bundle[name]
          const isPublic =
            isCSSRequest(name) || SCRIPT.test(name) ? byUrl.has(name) : this.environment.config.assetsInclude(name)
          if (item.type !== 'asset' || !isPublic) continue
          delete bundle[name]
          fs.mkdirSync(path.dirname(path.join(assetsDir(), name)), { recursive: true })
          fs.writeFileSync(path.join(assetsDir(), name), item.source)
          onPublish(name)
        }
      },
    },
  }
}
