import { href } from 'espalier/page'
import { redirect } from 'h3'
import { signOut } from '../_lib/session-cookie.ts'
import { route } from './$sign-out.post'

export default route(async (event) => {
  await signOut(event, event.locals.user.session)
  return redirect(href('/'), 303)
})
