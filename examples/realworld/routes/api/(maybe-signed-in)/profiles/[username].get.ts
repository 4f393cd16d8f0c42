import { OneProfile } from '#lib/output.ts'
import { route } from './$[username].get'

export default route({ responses: { 200: OneProfile } }, async ({ params, locals, services }) => ({
  profile: await services.profiles.get(params.username, locals.user),
}))
