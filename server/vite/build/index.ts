import fs from 'node:fs'
import path from 'node:path'
import type { Plugin, Rolldown } from 'vite'
import { relativeTo } from '../../manifest/folders.ts'
import { pagesOf } from '../../manifest/modules.ts'
import { refusal } from '../../manifest/problem.ts'
import { VITE_PREFIX } from '../../shared/places.ts'
import type { Packages } from '../packages/index.ts'
import { findPackage } from '../packages/package-json.ts'
import { entryOf } from '../pages.ts'
import type { Project } from '../project.ts'
import { SERVER_TARGET } from '../syntax.ts'
import type { Carried } from './carried.ts'
import { chunking, packImports } from './chunks.ts'
import { clientOutput, type ClientOutput } from './client.ts'
import { copyConfig, copyPublic, precompress } from './copy.ts'
import { ASSET_LIST, entries, ENTRIES } from './entries.ts'
import { checkExports } from './exports.ts'
import { ownPlace } from './own-place.ts'
import { preview } from './preview.ts'
import { probes } from './probes.ts'
import { production } from './production.ts'
import { fileUrls, publishAssets } from './server-files.ts'
import { BuiltStyles } from './styles.ts'
import { summary } from './summary.ts'

const ASSETS = `public${VITE_PREFIX}`

/** `vite build`: the pages' scripts and styles, then the server, then all else that `dist/` needs to run alone. */
export function build(project: Project, packages: Packages, carried: Carried): Plugin[] {
  let outDir = ''
  let client: ClientOutput = { files: [], modules: new Set(), tags: {} }
  /** What the server's build adds to the browser's, relative to the public folder. */
  const assets = new Set<string>()
  const styles = new BuiltStyles()

  const main: Plugin = {
    name: 'espalier:build',
    apply: 'build',

    config(config) {
      outDir = path.resolve(project.folders.root, config.build?.outDir ?? 'dist')
      const pages = [...pagesOf(project.manifest.table).keys()]
      const shared = { emptyOutDir: false, reportCompressedSize: false, copyPublicDir: false }
      return {
        // One config for both sides, so that the app is scanned once and the plugins share what they know.
        builder: { sharedConfigBuild: true },
        // A line for each of a thousand chunks would bury the warnings.
        logLevel: config.logLevel ?? 'warn',
        environments: {
          client: {
            build: {
              ...shared,
              cssCodeSplit: true,
              outDir: path.join(outDir, ASSETS),
              rolldownOptions: {
                input: Object.fromEntries(pages.map((page, index) => [`page${index}`, entryOf(page)])),
                // The router imports an entry for its components.
                ...(project.options.navigation && { preserveEntrySignatures: 'allow-extension' as const }),
              },
            },
          },
          ssr: {
            build: {
              ...shared,
              outDir: path.join(outDir, 'server'),
              target: SERVER_TARGET,
              sourcemap: true,
              emitAssets: true,
              rolldownOptions: {
                input: ENTRIES,
                checks: { pluginTimings: false, ineffectiveDynamicImport: false, ineffectiveChunkOptimization: false },
                ...chunking(project),
              },
            },
          },
        },
      }
    },

    async buildApp(builder) {
      const started = performance.now()
      const { table, problems } = project.manifest
      if (problems.length > 0) throw refusal(problems)
      if (builder.config.build.watch) throw new Error('`vite build --watch` is not supported. Run `vite` to develop.')
      if (pagesOf(table).size > 0 && ['react', 'react-dom'].some((name) => !findPackage(name, project.folders.root)))
        throw new Error('An app with pages needs React. Install react, react-dom and @vitejs/plugin-react.')
      clear(project, outDir)

      if (pagesOf(table).size > 0)
        client = clientOutput(
          project,
          (await builder.build(builder.environments.client!)) as Rolldown.RolldownOutput,
          styles,
        )
      // Otherwise Vite would build the browser's side after all.
      else builder.environments.client!.isBuilt = true
      await builder.build(builder.environments.ssr!)

      fs.writeFileSync(path.join(outDir, 'server', 'package.json'), '{ "type": "module" }\n')
      const assetFiles = [...new Set([...client.files, ...assets])]
      fs.writeFileSync(path.join(outDir, 'server', ASSET_LIST), JSON.stringify(assetFiles))
      copyConfig(project, outDir)
      copyPublic(project, outDir)
      const [count] = await Promise.all([
        carried.copy(builder.environments.ssr!, outDir),
        precompress(outDir, [...table.publicFiles, ...assetFiles]),
      ])
      if (builder.config.inlineConfig.logLevel === undefined || builder.config.inlineConfig.logLevel === 'info') {
        console.log(summary(table, outDir, count, performance.now() - started))
      }
    },
  }

  return [
    production(),
    main,
    entries(project, () => client.tags),
    packImports(project),
    probes(),
    checkExports(project),
    ...styles.plugins(),
    carried.plugin(packages, () => outDir),
    publishAssets(
      () => path.join(outDir, ASSETS),
      (name) => assets.add(VITE_PREFIX.slice(1) + name),
    ),
    fileUrls((id) => client.modules.has(id)),
    ownPlace(project, (id) => client.modules.has(id)),
    preview(project.base),
  ]
}

/** Removes only what a build writes, so that a mistaken `outDir` costs nobody their files. */
function clear(project: Project, outDir: string): void {
  const parts = ['server', 'public', 'config', 'compressed'].map((part) => path.join(outDir, part))
  const { root, ...folders } = project.folders
  const isWithin = (dir: string, file: string): boolean =>
    !/^\.\.(?:\/|$)|^[a-z]:/i.test(relativeTo(dir, path.resolve(root, file)))
  if (isWithin(outDir, root) || Object.values(folders).some((folder) => parts.some((part) => isWithin(part, folder)))) {
    throw new Error(
      `build.outDir (${outDir}) holds the app's own files. Choose a folder for the build alone, such as dist.`,
    )
  }
  for (const part of parts) fs.rmSync(part, { recursive: true, force: true })
}
