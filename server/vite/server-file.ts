import { normalizePath } from 'vite'
import type { Manifest } from '../manifest/index.ts'
import { realPath } from '../manifest/list.ts'
import { modulesOf, pagesOf } from '../manifest/modules.ts'
import type { Project } from './project.ts'

const tests = new WeakMap<Manifest, (file: string) => boolean>()

/** Whether a file is the server's alone, by its place in the tree. */
export function isServerFile(project: Project, file: string): boolean {
  if (!tests.has(project.manifest)) tests.set(project.manifest, serverFileTest(project))
  return tests.get(project.manifest)!(file)
}

function serverFileTest(project: Project): (file: string) => boolean {
  const { folders, manifest } = project
  const real = (file: string): string => normalizePath(realPath(project.path(file)) ?? project.path(file))
  const shared = new Set([...pagesOf(manifest.table)].flat(2))
  const files = new Set(
    modulesOf(manifest.table)
      .filter((file) => !shared.has(file))
      .map(real),
  )
  const dirs = [folders.services, folders.middleware, folders.config].map((dir) => `${real(dir)}/`)
  return (file) => files.has(file) || dirs.some((dir) => file.startsWith(dir)) || /\/\.env(?:\.[^/]*)?$/.test(file)
}
