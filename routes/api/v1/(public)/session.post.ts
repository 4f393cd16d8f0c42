import { AppError, reply } from 'espalier'
import { z } from 'zod'
import { limitAttempts } from '../../../_lib/attempts.ts'
import { Credentials } from '../../../_lib/schemas.ts'
import { route } from './$session.post'

export default route(
  {
    summary: 'Sign in, for a bearer token',
    use: [limitAttempts],
    body: Credentials,
    responses: { 201: z.object({ token: z.string(), expires_at: z.iso.datetime() }) },
  },
  async ({ body, res, services }) => {
    const user = await services.users.verify(body)
    if (user) return reply(201, await services.sessions.create(user.id), { 'cache-control': 'no-store' })
    res.headers.set('www-authenticate', 'Bearer realm="api"')
    throw AppError.unauthorized('The email or the password is wrong')
  },
)
