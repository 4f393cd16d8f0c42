import { compress } from 'espalier/middleware'

export default compress()
