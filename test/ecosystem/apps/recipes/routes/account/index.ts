import { route } from './$index'

export const GET = route(({ locals }) => ({ email: locals.user.email }))
