import { AppError } from 'espalier'
import { redirect } from 'h3'
import { limitAttempts } from '../_lib/attempts.ts'
import { Registration } from '../_lib/schemas.ts'
import { signIn } from '../_lib/session-cookie.ts'
import { wayBack } from '../_lib/way-back.ts'
import { route } from './$register.post'

export default route({ use: [limitAttempts], accepts: ['form'], body: Registration }, async (event) => {
  const user = await event.services.users.register(event.body)
  if (!user)
    throw AppError.conflict().withFieldErrors([{ field: 'email', message: 'This email already has an account' }])
  await signIn(event, user.id)
  return redirect(wayBack(event), 303)
})
