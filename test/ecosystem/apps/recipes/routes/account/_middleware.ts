import { redirect } from 'h3'
import { middleware } from './$_middleware'

export default middleware(async ({ req, services }, next) => {
  const session = await services.auth.api.getSession({ headers: req.headers })
  return session ? next({ user: session.user }) : redirect('/sign-up', 303)
})
