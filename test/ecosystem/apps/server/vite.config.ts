import { espalier } from 'espalier/vite'

export default { plugins: [espalier()] }
