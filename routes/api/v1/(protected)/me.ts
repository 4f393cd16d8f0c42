import { User } from '../../../_lib/schemas.ts'
import { route } from './$me'

// `responses` drops every field that it does not name, such as the user's `session`.
export const GET = route({ summary: 'The signed-in user', responses: { 200: User } }, ({ locals }) => locals.user)
