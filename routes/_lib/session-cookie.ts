import type { AppEvent } from 'espalier'
import { href } from 'espalier/page'
import { deleteCookie, getCookie, setCookie } from 'h3'

const NAME = 'session'

/** The cookie, as the OpenAPI document describes it. */
export const sessionScheme = { type: 'apiKey', in: 'cookie', name: NAME } as const

// Below a `base`, the host's other apps do not get the cookie.
const path = href('/').slice(0, -1) || '/'

// Behind a proxy that ends TLS, `event.url` is https once the proxy is in `server.trust_proxy`.
const flags = ({ url }: AppEvent) =>
  ({ path, httpOnly: true, sameSite: 'lax', secure: url.protocol === 'https:' }) as const

export async function currentUser(event: AppEvent) {
  const token = getCookie(event, NAME)
  return token ? event.services.sessions.userOf(token) : undefined
}

export async function signIn(event: AppEvent, userId: string) {
  const { token, expires_at } = await event.services.sessions.create(userId)
  setCookie(event, NAME, token, { ...flags(event), expires: new Date(expires_at) })
}

export async function signOut(event: AppEvent, session: string) {
  await event.services.sessions.revoke(session)
  deleteCookie(event, NAME, flags(event))
}
