import type { AppEvent } from 'espalier'
import { unauthorized } from './errors.ts'

/** The user whose token the request carries, if it has one. A token that is not good is refused, never ignored. */
export async function authenticate({ req, services }: AppEvent) {
  const header = req.headers.get('authorization')
  if (!header) return undefined
  const token = /^Token +(\S+)$/i.exec(header)?.[1]
  const user = token && (await services.sessions.userOf(token))
  if (!user) throw unauthorized('token', 'is invalid')
  return { ...user, token }
}
