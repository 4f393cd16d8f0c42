import { authenticate } from '../../../lib/authenticate.ts'
import { middleware } from './$_middleware'

export default middleware(async (event, next) => next({ user: await authenticate(event) }))
