import { createApp, type AppOptions } from 'espalier/app'
import { createClient, type ClientResult } from 'espalier/client'
import { onTestFinished } from 'vitest'

export const PASSWORD = 'pear on a wall'

export function dataOf<Data>(result: ClientResult<Data>): Data {
  if (!result.ok) throw new Error(`${result.status}: ${JSON.stringify(result.error)}`)
  return result.data
}

/** The app on an empty database in memory, for one test. */
export async function conduit(options?: AppOptions) {
  const app = await createApp(options)
  onTestFinished(() => app.stop())
  const guest = createClient({ fetch: app.fetch })
  const withToken = (token: string) => createClient({ fetch: app.fetch, headers: { authorization: `Token ${token}` } })

  async function signUp(username: string) {
    const user = { username, email: `${username}@example.com`, password: PASSWORD }
    const { token } = dataOf(await guest.post('/api/users', { body: { user } })).user
    const api = withToken(token)
    async function publish(title: string, tagList?: string[]) {
      const article = { title, description: 'In short', body: 'At length', tagList }
      return dataOf(await api.post('/api/articles', { body: { article } })).article
    }
    return { api, token, publish }
  }

  return { app, guest, withToken, signUp }
}
