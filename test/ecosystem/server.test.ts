import { gunzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { PostgresServer } from '../support/postgres.ts'
import { PATIENT } from '../support/sources.ts'
import { InstalledApp } from './support/app.ts'
import { useUpstream } from './support/upstream.ts'

const app = new InstalledApp('apps/server')
const upstream = useUpstream()
let postgres: PostgresServer
beforeAll(async () => {
  postgres = await PostgresServer.create()
})
afterAll(() => postgres?.dispose())

const PEAR = { fruit: 'pear' }
const HEADING = expect.stringMatching(/^<h1>pear<\/h1>\s*$/)

/** Each of these routes uses one package. */
const ANSWERS = {
  'clients/axios': PEAR,
  'clients/got': PEAR,
  'clients/stripe': 'pear',
  'clients/openai': 'pear',
  'clients/s3': 'pear',
  'clients/nodemailer': expect.stringMatching(/filename=welcome\.hbs.*Subject: pear/s),
  'templates/handlebars': HEADING,
  'templates/ejs': HEADING,
  'templates/pug': HEADING,
  'templates/nunjucks': HEADING,
  'templates/marked': HEADING,
  'data/qs?tree[fruit]=pear': { tree: PEAR },
  'data/lodash': [['pearTree', 'b'], ['c']],
  'data/date-fns': 'juillet',
  'data/dayjs': '1970-01-01 00',
  'data/uuid': 4,
  'data/ajv': [true, false],
  'data/class-validator': ['email'],
  'data/cheerio': 'pear',
  'data/jsdom': 'block',
  'data/pdfkit': expect.stringMatching(/^%PDF.*Times-Roman.*%%EOF\n$/s),
  'data/exceljs': 'pear',
  'data/piscina': 10,
  'crypto/jsonwebtoken': PEAR,
  'crypto/jose': PEAR,
  'crypto/bcrypt': true,
  'logs/pino': 'INFO: pear\n',
  'logs/winston': expect.stringMatching(/^info: pear\s+$/),
  'databases/sequelize': PEAR,
  'databases/typeorm': expect.objectContaining(PEAR),
  'databases/knex': PEAR,
  'databases/libsql': PEAR,
}

test('the app type-checks', async () => {
  expect(await app.typecheck()).toBe('')
})

describe.each(['dev', 'in-process', 'dist'] as const)('%s', (mode) => {
  const { server } = app.serve(mode, async () => ({
    APP_UPSTREAM: upstream.url(),
    APP_POSTGRES: await postgres.database(),
    APP_SCRATCH: app.elsewhere,
  }))

  test.for(Object.entries(ANSWERS))('%s', async ([path, body]) => {
    const { status, body: actual } = await server().send(`GET /${path}`)
    expect({ status, body: actual }).toEqual({ status: 200, body })
  })

  test.for(['undici', 'node-fetch'])('a Response of %s is passed on', async (name) => {
    const response = await fetch(`${server().url}/clients/${name}`)
    expect([response.status, await response.text()]).toEqual([203, 'pear'])
  })

  test('graphql-yoga answers a query and streams a subscription', async () => {
    const { send } = server()
    const query = await send('POST /graphql', { json: { query: '{ greet(name: "pear") }' } })
    expect(query.body).toEqual({ data: { greet: 'Hello, pear' } })

    const headers = { accept: 'text/event-stream' }
    const events = await send('POST /graphql', { json: { query: 'subscription { count }' }, headers })
    expect(events.text).toMatch(/"count":1.*"count":2.*event: complete/s)
  })

  test.for([
    ['Hono', '/hono/trees/7', { id: '7', ...PEAR }],
    ['Express', '/express/json', PEAR],
  ] as const)("%s reads a body, and its answer has the app's headers too", async ([, path, body]) => {
    const result = await server().send(`POST ${path}`, { json: PEAR })
    expect([result.status, result.body]).toEqual([201, body])
    expect(result.headers.getSetCookie()).toEqual(['seen=yes; Path=/'])
    expect(result.headers.get('x-content-type-options')).toBe('nosniff')
  })

  test('Express renders a view, serves a range of a file, and takes an upload through multer', async () => {
    const { send, url } = server()
    expect((await send('GET /express/view')).text).toEqual(HEADING)
    const part = await send('GET /express/static/welcome.pug', { headers: { range: 'bytes=0-1' } })
    expect([part.status, part.text]).toEqual([206, 'h1'])

    const body = new FormData()
    body.set('file', new Blob([new Uint8Array(300_000)]))
    expect(await (await fetch(`${url}/express/upload`, { method: 'POST', body })).json()).toEqual({ size: 300_000 })
  })

  test('helmet sets its headers', async () => {
    const { status, headers } = await server().send('GET /connect/long')
    expect([status, headers.get('x-download-options')]).toEqual([200, 'noopen'])
  })

  test('cors marks an answer, and answers a preflight', async () => {
    const { send } = server()
    const headers = { origin: 'https://app.example', 'access-control-request-method': 'PUT' }
    expect((await send('GET /connect/long', { headers })).headers.get('access-control-allow-origin')).toBe(
      headers.origin,
    )
    const preflight = await send('OPTIONS /connect/long', { headers })
    expect([preflight.status, preflight.headers.get('access-control-allow-methods')]).toEqual([
      204,
      expect.stringContaining('PUT'),
    ])
  })

  test('compression encodes an answer', async () => {
    const { headers, bytes } = await server().send('GET /connect/long', { headers: { 'accept-encoding': 'gzip' } })
    expect(headers.get('content-encoding')).toBe('gzip')
    expect(gunzipSync(bytes).toString()).toBe('pear '.repeat(1000))
  })

  test('express-session has saved by the time that the answer is whole', async () => {
    const { send } = server()
    const first = await send('GET /connect/visits')
    const headers = { cookie: first.headers.getSetCookie()[0]?.split(';')[0] ?? '' }
    const visit = async () => (await send('GET /connect/visits', { headers })).body
    expect([first.body, await visit(), await visit()]).toEqual([1, 2, 3])
  })

  test('morgan logs the status', async () => {
    const { send } = server()
    await send('DELETE /connect/long')
    await expect
      .poll(async () => (await send('GET /connect/log')).body, { ...PATIENT, interval: 500 })
      .toContain('DELETE /connect/long 405')
  })
})
