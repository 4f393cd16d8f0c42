import { espalier } from 'espalier/vite'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  plugins: [espalier()],
  // Passwords are slow to hash on purpose.
  test: { testTimeout: 60_000 },
})
