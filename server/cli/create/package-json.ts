import type { FrameworkPackage } from './framework.ts'
import { TEMPLATES, type TemplateName } from './templates.ts'

const SCRIPTS = {
  dev: 'vite',
  build: 'vite build && espalier check',
  start: 'node dist/server/index.js',
  test: 'vitest run',
  typecheck: 'espalier sync && tsc --noEmit',
}

const REFUSED_BY_NPM = ['node_modules', 'favicon.ico']
const LONGEST_NAME = 214

/** The package.json of a new app in a folder of this name. Every version range is the framework's own. */
export function packageJson(
  folder: string,
  template: TemplateName,
  framework: FrameworkPackage,
  spec: string,
): { name: string; [field: string]: unknown } {
  const ranges = { ...framework.dependencies, ...framework.devDependencies, [framework.name]: spec }
  const withRanges = (names: string[]): object => Object.fromEntries(names.toSorted().map((n) => [n, ranges[n]]))
  const dependencies = [framework.name, ...TEMPLATES[template].dependencies]
  const { devDependencies } = TEMPLATES[template]
  return {
    name: packageName(folder, [...dependencies, ...devDependencies]),
    version: '0.0.0',
    private: true,
    type: 'module',
    engines: framework.engines,
    scripts: SCRIPTS,
    dependencies: withRanges(dependencies),
    devDependencies: withRanges(devDependencies),
  }
}

/** The nearest name that npm takes. It is none of `taken`, since tools mistake a package for a dependency of its name. */
export function packageName(folder: string, taken: string[]): string {
  const name = folder
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, '-')
    .replace(/^[._-]+/, '')
    .slice(0, LONGEST_NAME)
    .replace(/-+$/, '')
  if (name === '') return 'app'
  return [...taken, ...REFUSED_BY_NPM].includes(name) ? `${name}-app` : name
}
