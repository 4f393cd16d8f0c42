import { z } from 'zod'
import { route } from './$session.delete'

export default route({ summary: 'Sign out', responses: { 204: z.void() } }, ({ locals, services }) =>
  services.sessions.revoke(locals.user.session),
)
