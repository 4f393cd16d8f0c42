import { randomUUID } from 'node:crypto'
import { createApp, type App, type AppOptions } from 'espalier/app'
import { createClient } from 'espalier/client'
import { afterAll, onTestFinished, vi } from 'vitest'

// A route is compiled on its first request, which takes a while on a busy machine.
vi.setConfig({ testTimeout: 30_000 })

export const PASSWORD = 'pleached lime walk'

/** The app that a file's tests share. Its database is in memory, unless APP_DATABASE_URL names another. */
export const app = await createApp()
afterAll(() => app.stop())

/** An app for one test that needs other settings. */
export async function ownApp(options: AppOptions) {
  const own = await createApp(options)
  onTestFinished(() => own.stop())
  return own
}

/** Each test has users of its own, so tests can share a database. */
export const newAccount = () => ({ email: `${randomUUID()}@example.com`, password: PASSWORD })

export function client(token?: string, target: App = app) {
  return createClient({ fetch: target.fetch, headers: token ? { authorization: `Bearer ${token}` } : {} })
}

/** Submits a form as a browser does. */
export function submit(path: string, fields: Record<string, string>, headers = {}, target: App = app) {
  const body = new URLSearchParams(fields)
  return target.request(path, { method: 'POST', headers: { accept: 'text/html', ...headers }, body })
}

/** A new user who is signed in, both to the API and to the pages. */
export async function newUser() {
  const account = newAccount()
  const { id } = (await app.services.users.register(account))!
  const { token } = await app.services.sessions.create(id)
  const cookie = `session=${token}`
  return {
    id,
    account,
    token,
    cookie,
    api: client(token),
    open: (path: string) => app.request(path, { headers: { accept: 'text/html', cookie } }),
    submit: (path: string, fields: Record<string, string> = {}) => submit(path, fields, { cookie }),
  }
}
