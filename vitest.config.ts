import { espalier } from 'espalier/vite'
import { defineConfig } from 'vitest/config'

const timeouts = { testTimeout: 60_000, hookTimeout: 120_000 }

export default defineConfig({
  plugins: [espalier()],
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', 'test/servers/**', 'test/package/**'],
          ...timeouts,
        },
      },
      // Needs Chromium, Firefox and nginx.
      { extends: true, test: { name: 'browser', include: ['test/browser/**/*.test.ts'], ...timeouts } },
      // Needs PostgreSQL, Redis and nginx.
      {
        extends: true,
        test: { name: 'servers', include: ['test/servers/**/*.test.ts'], fileParallelism: false, ...timeouts },
      },
      // Needs git and the npm registry.
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/**/*.test.ts'],
          fileParallelism: false,
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
})
