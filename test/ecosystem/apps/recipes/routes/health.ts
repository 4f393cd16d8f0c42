import { health } from 'espalier'

export const GET = health()
