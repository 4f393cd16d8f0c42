import { redirect } from 'h3'
import { z } from 'zod'
import { currentUser, sessionScheme } from '../_lib/session-cookie.ts'
import { signInUrl } from '../_lib/way-back.ts'
import { middleware } from './$_middleware'

// Guards every file in this folder and below, and gives each a typed `locals.user`.
export default middleware(
  { security: { session: sessionScheme }, responses: { 303: z.void() } },
  async (event, next) => {
    event.res.headers.set('cache-control', 'no-store')
    const user = await currentUser(event)
    return user ? next({ user }) : redirect(signInUrl(event), 303)
  },
)
