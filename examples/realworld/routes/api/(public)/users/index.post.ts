import { reply } from 'espalier'
import { NewUser } from '#lib/input.ts'
import { OneUser } from '#lib/output.ts'
import { route } from './$index.post'

export default route({ body: NewUser, responses: { 201: OneUser } }, async ({ body, services }) => {
  const user = await services.users.register(body.user)
  return reply(201, { user: { ...user, token: await services.sessions.open(user.id) } })
})
