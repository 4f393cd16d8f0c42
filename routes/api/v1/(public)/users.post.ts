import { AppError, reply } from 'espalier'
import { limitAttempts } from '../../../_lib/attempts.ts'
import { Registration, User } from '../../../_lib/schemas.ts'
import { route } from './$users.post'

export default route(
  { summary: 'Register', use: [limitAttempts], body: Registration, responses: { 201: User } },
  async ({ body, services }) => {
    const user = await services.users.register(body)
    if (!user) throw AppError.conflict('This email already has an account')
    return reply(201, user)
  },
)
