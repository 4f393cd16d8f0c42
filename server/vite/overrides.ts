import type { Plugin, UserConfig } from 'vite'
import type { Project } from './project.ts'

type Tree = Record<string, unknown>

interface Override {
  /** The option, with dots between its keys. */
  option: string
  /** The values that are no loss. The first is put in place of any other. */
  harmless: unknown[]
  /** Where it would have had an effect. Default: everywhere. */
  when?: 'dev' | 'build' | 'preview'
  instead: string
}

const CORS = "Use cors() from 'espalier/middleware', which works in production too."
const PROXY = "Forward from a route with h3's proxyRequest(), which works in production too."
const HEADERS = 'Set headers in a middleware, which works in production too.'
const ENTRIES = 'The entries come from routes/. Build anything else with a Vite config of its own.'
const CONDITIONS =
  'The runtime picks the files of packages outside the bundle. Use ssr.noExternal with ssr.resolve.conditions.'

function overridesOf({ base, viteBase }: Project): Override[] {
  const unset = (instead: string, when: Override['when'], ...options: string[]): Override[] =>
    options.map((option) => ({ option, harmless: [undefined, false], when, instead }))
  return [
    {
      option: 'base',
      harmless: [viteBase, '/', base, `${base}/`],
      instead: "To serve the app below a path, use espalier({ base: '/shop' }).",
    },
    {
      option: 'appType',
      harmless: ['custom'],
      instead: 'For URLs that match no route, add a _fallback file to routes/.',
    },
    { option: 'server.cors', harmless: [false], when: 'dev', instead: CORS },
    { option: 'preview.cors', harmless: [false], when: 'preview', instead: CORS },
    ...unset(PROXY, 'dev', 'server.proxy'),
    ...unset(PROXY, 'preview', 'preview.proxy'),
    ...unset(HEADERS, 'dev', 'server.headers'),
    ...unset(HEADERS, 'preview', 'preview.headers'),
    ...unset(ENTRIES, 'build', 'build.lib', 'build.ssr', 'build.rolldownOptions.input', 'build.rollupOptions.input'),
    ...unset(
      CONDITIONS,
      undefined,
      'ssr.resolve.externalConditions',
      'environments.ssr.resolve.externalConditions',
      'resolve.externalConditions',
    ),
    {
      option: 'ssr.target',
      harmless: [undefined, 'node'],
      instead: 'The server is built for Node, Bun and Deno. Give another host the fetch of dist/server/app.js.',
    },
    {
      option: 'build.cssCodeSplit',
      harmless: [undefined, true],
      when: 'build',
      instead: 'For styles on every page, import them in the root layout.',
    },
    {
      option: 'build.copyPublicDir',
      harmless: [undefined, true],
      when: 'build',
      instead: 'To have no public files, set publicDir: false.',
    },
    {
      option: 'build.emptyOutDir',
      harmless: [undefined, true, null],
      when: 'build',
      instead: 'A build replaces server/, public/, config/ and compressed/ in outDir. Keep other files beside those.',
    },
    {
      option: 'build.write',
      harmless: [undefined, true],
      when: 'build',
      instead: 'Set build.outDir to a temporary folder.',
    },
  ]
}

/** Warns once of each option of Vite's that cannot hold, whether the config or a plugin set it. */
export function overrides(project: Project): Plugin[] {
  const lost = new Map<string, string>()
  const plugin = (order: 'pre' | 'post'): Plugin => ({
    name: `espalier:overrides-${order}`,
    enforce: order,
    config: {
      order,
      handler(config, { command, isPreview }) {
        if (order === 'pre') lost.clear()
        const now = isPreview ? 'preview' : command === 'build' ? 'build' : 'dev'
        for (const { option, harmless, when = now, instead } of overridesOf(project)) {
          const keys = option.split('.')
          const value = keys.reduce<unknown>((tree, key) => (tree as Tree | undefined)?.[key], config)
          if (when !== now || value === undefined) continue
          if (!harmless.includes(value) && !isEmpty(value)) lost.set(option.replace('rollup', 'rolldown'), instead)
          // A preview and Vitest each set a base of their own, and serve nothing through Vite.
          const isKept = option === 'base' && (isPreview || (process.env.VITEST && value === '/'))
          if (value !== harmless[0] && !isKept) replace(config, keys, harmless[0])
        }
      },
    },
  })
  const configResolved: Plugin['configResolved'] = ({ logger }) => {
    if (project.isUnderTest) return
    for (const [option, instead] of lost) logger.warnOnce(`Vite's \`${option}\` is ignored. ${instead}`)
  }
  return [plugin('pre'), { ...plugin('post'), configResolved }]
}

function isEmpty(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0
}

/** Merging cannot unset an option. The objects on the way are copied, since a restart reads the same ones again. */
function replace(tree: UserConfig | Tree, [key, ...rest]: string[], value: unknown): void {
  const parent = tree as Tree
  if (rest.length === 0) parent[key!] = value
  else replace((parent[key!] = { ...(parent[key!] as Tree) }), rest, value)
}
