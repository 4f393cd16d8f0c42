import { UserChanges } from '#lib/input.ts'
import { OneUser } from '#lib/output.ts'
import { route } from './$user'

export const GET = route({ responses: { 200: OneUser } }, ({ locals }) => ({ user: locals.user }))

export const PUT = route({ body: UserChanges, responses: { 200: OneUser } }, async ({ body, locals, services }) => {
  const { id, token } = locals.user
  const user = await services.users.update(id, body.user)
  if (body.user.password) await services.sessions.closeOthers(id, token)
  return { user: { ...user, token } }
})
