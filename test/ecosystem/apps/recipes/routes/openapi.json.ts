import { openapi } from 'espalier'

export const GET = openapi({ title: 'Orchard' })
