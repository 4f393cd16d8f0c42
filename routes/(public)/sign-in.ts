import { AppError } from 'espalier'
import { redirect } from 'h3'
import { limitAttempts } from '../_lib/attempts.ts'
import { Credentials } from '../_lib/schemas.ts'
import { currentUser, signIn } from '../_lib/session-cookie.ts'
import { wayBack } from '../_lib/way-back.ts'
import { route } from './$sign-in'

export const GET = route(async (event) => ((await currentUser(event)) ? redirect(wayBack(event), 303) : null))

export const POST = route({ use: [limitAttempts], accepts: ['form'], body: Credentials }, async (event) => {
  const user = await event.services.users.verify(event.body)
  if (!user)
    throw AppError.badRequest().withFieldErrors([{ field: 'password', message: 'The email or the password is wrong' }])
  await signIn(event, user.id)
  return redirect(wayBack(event), 303)
})
