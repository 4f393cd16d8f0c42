import react from '@vitejs/plugin-react'
import { espalier } from 'espalier/vite'

export default { plugins: [react(), espalier()] }
