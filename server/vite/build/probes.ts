import path from 'node:path'
import { normalizePath, type Plugin } from 'vite'
import { OWN } from '../ids.ts'
import { findPackage } from '../packages/package-json.ts'

const PROBED = ['h3', 'zod']

/**
 * Probing h3 and zod is a sixth of a start, and a bundled copy can never change. So the build probes them, and leaves
 * the probes out. If one fails, or the bundle does not hold the copy that was probed, they stay, to run at each start.
 */
export function probes(): Plugin {
  return {
    name: 'espalier:probes',
    apply: 'build',
    enforce: 'pre',
    load: {
      filter: { id: /\/runtime\/app\/probes\.js$/ },
      async handler(id) {
        if (!id.startsWith(OWN)) return undefined
        for (const name of PROBED) {
          const found = await this.resolve(name, id)
          const folder = findPackage(name, path.dirname(id))
          if (!found || found.external || !folder || !found.id.startsWith(`${normalizePath(folder)}/`)) return undefined
        }
        try {
          ;(await import('../../runtime/app/probes.ts')).checkDependencies()
        } catch {
          return undefined
        }
        return 'export function checkDependencies() {}'
      },
    },
  }
}
