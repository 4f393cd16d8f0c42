import { Credentials } from '#lib/input.ts'
import { OneUser } from '#lib/output.ts'
import { route } from './$login.post'

export default route({ body: Credentials, responses: { 200: OneUser } }, async ({ body, services }) => {
  const user = await services.users.verify(body.user)
  return { user: { ...user, token: await services.sessions.open(user.id) } }
})
