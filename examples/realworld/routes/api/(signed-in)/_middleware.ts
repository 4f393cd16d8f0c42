import { authenticate } from '../../../lib/authenticate.ts'
import { unauthorized } from '../../../lib/errors.ts'
import { middleware } from './$_middleware'

export default middleware(async (event, next) => {
  const user = await authenticate(event)
  if (!user) throw unauthorized('token', 'is missing')
  return next({ user })
})
