import tailwindcss from '@tailwindcss/vite'
import react from '@vitejs/plugin-react'
import { espalier } from 'espalier/vite'

export default { plugins: [tailwindcss(), react(), espalier()] }
