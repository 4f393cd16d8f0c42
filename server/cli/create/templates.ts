import type { Files } from './framework.ts'

export type TemplateName = 'full' | 'minimal'

interface Template {
  hint: string
  /** What it takes from the app at the package's root, so that this app exists once and is always tested. */
  fromRoot: string[]
  dependencies: string[]
  devDependencies: string[]
}

const RUNTIME = ['h3', 'zod']
const TOOLS = ['@types/node', 'typescript', 'vite', 'vitest']

export const TEMPLATES: Record<TemplateName, Template> = {
  full: {
    hint: 'a notes app with pages, accounts and a database',
    fromRoot: ['routes', 'middleware', 'services', 'config', 'public', 'lifecycle.ts', 'vite.config.ts', 'test/app'],
    dependencies: [...RUNTIME, 'ioredis', 'kysely', 'libsql', 'pg', 'prom-client', 'react', 'react-dom'],
    devDependencies: [...TOOLS, '@types/pg', '@types/react', '@types/react-dom', '@vitejs/plugin-react'],
  },
  minimal: {
    hint: 'an API with one route, one middleware and one service',
    fromRoot: [],
    dependencies: RUNTIME,
    devDependencies: TOOLS,
  },
}

export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as TemplateName[]

/** A new app's files, picked from the package's. `values` fill the `{{marks}}` in its README. */
export function templateFiles(name: TemplateName, packaged: Files, values: Record<string, string>): Files {
  const files: Files = new Map()
  for (const [file, content] of packaged) {
    const own = new RegExp(`^templates/(?:common|${name})/(.+)`).exec(file)?.[1]
    // npm would leave a .gitignore out of the package.
    if (own === 'gitignore') files.set('.gitignore', content)
    else if (own === 'README.md') files.set(own, fill(content, values))
    else if (own) files.set(own, content)
    else if (TEMPLATES[name].fromRoot.some((entry) => `${file}/`.startsWith(`${entry}/`))) files.set(file, content)
  }
  return files
}

function fill(content: Buffer, values: Record<string, string>): Buffer {
  return Buffer.from(content.toString().replace(/\{\{(\w+)\}\}/g, (mark, key: string) => values[key] ?? mark))
}
