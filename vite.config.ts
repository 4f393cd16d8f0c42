import react from '@vitejs/plugin-react'
import { espalier } from 'espalier/vite'
import { defineConfig } from 'vite'

export default defineConfig({ plugins: [react(), espalier({ navigation: true })] })
