import { bearerAuth } from 'espalier/middleware'
import { authenticate } from '#lib/authenticate.ts'

export default bearerAuth(authenticate, { scheme: 'Token', optional: true })
