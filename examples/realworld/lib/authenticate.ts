import type { AppEvent } from 'espalier'

/** The user that a token stands for. The token comes along, since the API sends it back with the account. */
export async function authenticate(token: string, { services }: AppEvent) {
  const user = await services.sessions.userOf(token)
  return user && { ...user, token }
}
