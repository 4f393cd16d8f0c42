import os from 'node:os'
import { espalier } from 'espalier/vite'
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config'

type Options = TestProjectInlineConfiguration['test']

const timeouts = { testTimeout: 60_000, hookTimeout: 120_000 }
const installs = { fileParallelism: false, hookTimeout: 600_000 }

/** The folders of `test/` that need more than Node. Each is a project, with a script of its own. */
const APART: Record<string, Options> = {
  // Needs Chromium, Firefox and nginx.
  browser: {},
  // Needs PostgreSQL, Redis and nginx.
  servers: { fileParallelism: false },
  // Needs git and the npm registry.
  package: { ...installs, testTimeout: 600_000 },
  // Needs Chromium, PostgreSQL, Redis and the npm registry.
  ecosystem: { ...installs, testTimeout: 120_000, globalSetup: 'test/ecosystem/support/install.ts' },
  // Needs the npm registry.
  engines: installs,
}

const project = (name: string, folder: string, options: Options): TestProjectInlineConfiguration => ({
  extends: true,
  test: { name, include: [`${folder}/**/*.test.ts`], ...timeouts, ...options },
})

export default defineConfig({
  plugins: [espalier()],
  test: {
    // Most tests wait for another process, and by default two cores would get one worker.
    maxWorkers: Math.max(2, os.availableParallelism() - 1),
    projects: [
      project('main', 'test', { exclude: Object.keys(APART).map((name) => `test/${name}/**`) }),
      ...Object.entries(APART).map(([name, options]) => project(name, `test/${name}`, options)),
    ],
  },
})
