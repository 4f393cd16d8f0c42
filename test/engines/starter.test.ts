import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { removeFolder, tempFolder } from '../cli/create/support.ts'
import { freePort, REPO, Server, type Env } from '../support/fixture.ts'
import { npm } from '../support/npm.ts'
import { PATIENT } from '../support/sources.ts'
import { starterFixture } from '../support/starter.ts'

/** Each is an npm package, and is kept in a folder of this name, where `.ci/run` finds it too. */
const ENGINES = {
  // The oldest that is supported.
  'node-20': ['node', '20.19.0'],
  'node-22': ['node', '22.23.3'],
  'node-24': ['node', '24.21.0'],
  'node-26': ['node', '26.10.0'],
  bun: ['bun', '1.5.0'],
  deno: ['deno', '2.9.6', 'run', '--allow-all'],
}
const CACHE = path.join(REPO, 'node_modules/.cache/engines')
const OFFLINE = { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' }
const HTML = { accept: 'text/html' }
const ACCOUNT = { email: 'gardener@example.com', password: 'pleached lime walk' }

/** Its line shows that it stopped after the last request and before the database. */
const WITNESS = `import { defineService } from 'espalier'
import db from './db/index.ts'
export default defineService({
  needs: { db },
  start: ({ services, log }) => ({ db: services.db, log, engine: process.versions.bun ?? process.versions.deno ?? process.versions.node }),
  async stop({ db, log, engine }) {
    const users = await db.selectFrom('users').selectAll().execute()
    log.info('Stopped on ' + engine + ' with ' + users.length + ' user')
  },
})`

const alone = tempFolder()
afterAll(() => removeFolder(alone))

beforeAll(async () => {
  const app = starterFixture()
  try {
    app.write({ 'services/witness.ts': WITNESS })
    await app.build()
    fs.renameSync(app.path('dist'), path.join(alone, 'dist'))
  } finally {
    await app.dispose()
  }
})

describe.each(Object.entries(ENGINES))('the built starter on %s', (folder, [name, version, ...args]) => {
  const home = path.join(CACHE, folder)
  beforeAll(async () => {
    fs.mkdirSync(home, { recursive: true })
    await npm(home, 'install', '--prefix', home, `${name}@${version}`)
  })

  async function start(env: Env = {}) {
    const all = {
      ...OFFLINE,
      APP_DATABASE_URL: `sqlite:data/${crypto.randomUUID()}.db`,
      APP_AUTH_PASSWORD_COST: '4',
      ...env,
    }
    const command = path.join(home, 'node_modules/.bin', name)
    const server = new Server(await freePort(), [...args, 'dist/server/index.js'], alone, all, command)
    onTestFinished(() => server.kill().then(() => {}))
    await server.until(() => server.send('GET /health').catch(() => false))
    return server
  }

  test('serves its API', async () => {
    const server = await start()
    const { send } = server
    expect((await send('GET /health')).body).toMatchObject({ status: 'UP', components: { db: { status: 'UP' } } })
    expect((await send('POST /api/v1/users', { json: ACCOUNT })).status).toBe(201)
    const { token } = (await send('POST /api/v1/session', { json: ACCOUNT })).body as { token: string }
    const headers = { authorization: `Bearer ${token}` }

    expect((await send('POST /api/v1/notes', { headers, json: { title: 'Poires 🍐' } })).status).toBe(201)
    expect((await send('GET /api/v1/notes', { headers })).text).toContain('Poires 🍐')
    expect((await send('POST /api/v1/notes', { headers, json: {} })).body).toMatchObject({ code: 'VALIDATION_ERROR' })
    expect((await send('GET /api/v1/notes')).status).toBe(401)
    expect((await send('GET /openapi.json')).body).toHaveProperty(['paths', '/api/v1/notes'])
    expect((await send('GET /metrics')).text).toContain('http_requests_total')
    expect(await server.kill('SIGINT')).toBe(0)
  })

  test('serves its pages, with their forms, scripts and styles', async () => {
    const { send, url } = await start()
    const submit = (path: string, fields: Record<string, string>, cookie = '') =>
      send(`POST ${path}`, {
        headers: { ...HTML, cookie, 'content-type': 'application/x-www-form-urlencoded' },
        body: new URLSearchParams(fields).toString(),
      })
    const cookie = (await submit('/register', ACCOUNT)).headers.getSetCookie()[0].split(';')[0]
    expect((await submit('/notes/new', { title: 'Poires 🍐' }, cookie)).status).toBe(303)

    // `fetch` asks for compression, as a browser does.
    const page = await fetch(`${url}/notes`, { headers: { ...HTML, cookie } })
    const html = await page.text()
    expect([page.status, html]).toEqual([200, expect.stringMatching(/^<!doctype html>.*Poires 🍐.*<\/html>/is)])
    for (const [extension, type] of Object.entries({ js: 'javascript', css: 'text/css' })) {
      const asset = await fetch(url + new RegExp(`"(/_espalier/[^"]+\\.${extension})"`).exec(html)![1])
      expect([asset.status, asset.headers.get('content-type')]).toEqual([200, expect.stringContaining(type)])
      expect(await asset.text()).toContain('{')
    }
    expect(await send('GET /nowhere', { headers: HTML })).toMatchObject({
      status: 404,
      text: expect.stringContaining('<html'),
    })
  })

  test('stops in order: health, the port, the request in flight, then the services', async () => {
    const server = await start({ APP_SERVER_SHUTDOWN_DELAY: '2', APP_SERVER_SHUTDOWN_TIMEOUT: '50' })
    const body = JSON.stringify(ACCOUNT)
    const headers = { 'content-type': 'application/json', 'content-length': body.length }
    const request = http.request(`${server.url}/api/v1/users`, { method: 'POST', headers, agent: false })
    const answered = once(request, 'response')
    await new Promise((sent) => request.write(body.slice(0, 5), sent))
    const health = () =>
      server.send('GET /health').then(
        ({ status }) => status,
        (error) => error.code,
      )
    expect(await health()).toBe(200)

    server.child.kill('SIGTERM')
    await expect.poll(health, PATIENT).toBe(503)
    await expect.poll(health, PATIENT).toBe('ECONNREFUSED')
    expect(server.output).not.toContain('Stopped on')

    request.end(body.slice(5))
    const [response] = await answered
    expect(response.resume().statusCode).toBe(201)
    expect(await server.exited, server.output).toBe(0)
    expect(server.output).toContain(`Stopped on ${version} with 1 user`)
  })
})
