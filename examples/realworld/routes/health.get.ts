import { health } from 'espalier'

export default health()
