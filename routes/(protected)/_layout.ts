import { route } from './$_layout'

// What GET returns is the `data` of the layout beside this file. It reaches the browser, so it names its fields.
export const GET = route(({ locals }) => ({ email: locals.user.email }))
