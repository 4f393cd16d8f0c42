import { espalier } from 'espalier/vite'
import { defineConfig } from 'vite'

export default defineConfig({ plugins: [espalier()] })
