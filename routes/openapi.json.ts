import { openapi } from 'espalier'

export const GET = openapi()
