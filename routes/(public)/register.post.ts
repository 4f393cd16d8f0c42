import { redirect } from 'h3'
import { limitAttempts } from '../_lib/attempts.ts'
import { fieldError } from '../_lib/field-error.ts'
import { Registration } from '../_lib/schemas.ts'
import { signIn } from '../_lib/session-cookie.ts'
import { route } from './$register.post'

export default route({ use: [limitAttempts], accepts: ['form'], body: Registration }, async (event) => {
  const user = await event.services.users.register(event.body)
  if (!user) throw fieldError(409, 'email', 'This email already has an account')
  await signIn(event, user.id)
  return redirect('/notes', 303)
})
