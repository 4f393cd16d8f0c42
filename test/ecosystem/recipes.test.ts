import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { PostgresServer } from '../support/postgres.ts'
import { RedisServer } from '../support/redis.ts'
import { PATIENT } from '../support/sources.ts'
import { InstalledApp } from './support/app.ts'
import { expectStyle, expectText, useBrowser } from './support/browser.ts'
import { useUpstream } from './support/upstream.ts'

const app = new InstalledApp('apps/recipes')
const open = useBrowser()
const collector = useUpstream()
let postgres: PostgresServer
let redis: RedisServer
beforeAll(async () => {
  postgres = await PostgresServer.create()
  redis = await RedisServer.create()
})
beforeAll(() => app.build())
afterAll(() => Promise.all([postgres?.dispose(), redis?.dispose()]))

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="800" height="400"><rect width="9" height="9"/></svg>'

test('the app type-checks', async () => {
  expect(await app.typecheck()).toBe('')
})

test('the migrations are what drizzle-kit makes of the schema', async () => {
  expect(await app.run('drizzle-kit', 'generate')).toContain('No schema changes')
})

describe.each(['dev', 'dist'] as const)('%s', (mode) => {
  const uploads = path.join(app.elsewhere, `uploads-${mode}`)
  let database: string | undefined
  const { server, another } = app.serve(mode, async (url) => ({
    APP_DATABASE_URL: (database ??= await postgres.database()),
    APP_AUTH_URL: url,
    APP_AUTH_SECRET: randomBytes(32).toString('hex'),
    APP_CLEANUP_SCHEDULE: '* * * * * *',
    APP_QUEUE_REDIS_URL: redis.url,
    APP_QUEUE_CONCURRENCY: '0',
    APP_UPLOADS_FOLDER: uploads,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url(),
  }))

  test('Tailwind styles a page', async () => {
    const { page, problems } = await open(server().url)
    await expectStyle(page.getByRole('heading'), 'color', 'rgb(47, 107, 58)')
    await expectStyle(page.getByRole('heading'), 'font-size', '30px')
    expect(problems).toEqual([])
  })

  test('Drizzle migrates from its folder, and croner deletes what has expired', async () => {
    const { send } = server()
    expect((await send('GET /health')).body).toMatchObject({ status: 'UP', components: { db: { status: 'UP' } } })
    expect((await send('POST /notes', { json: { text: 'Old', expires: '2000-01-01' } })).body).toMatchObject({ id: 1 })
    await send('POST /notes', { json: { text: 'Kept' } })
    await expect
      .poll(async () => (await send('GET /notes')).body, PATIENT)
      .toEqual([{ id: 2, text: 'Kept', expires: null }])
  })

  test('better-auth signs a user up, and guards a folder', async () => {
    const { url } = server()
    const { page, problems } = await open(`${url}/account`)
    expect(page.url()).toBe(`${url}/sign-up`)
    await page.getByPlaceholder('Email').fill('gardener@example.com')
    await page.getByPlaceholder('Password').fill('pleached lime walk')
    await page.getByRole('button').click()
    await page.waitForURL(`${url}/account`)
    expect(await page.textContent('body')).toContain('{"email":"gardener@example.com"}')
    expect(problems).toEqual([])
  })

  test('tRPC answers its client, a batch, and wrong input', async () => {
    const { send, url } = server()
    const before = ((await send('GET /notes')).body as unknown[]).length
    const { page, problems } = await open(`${url}/counter`)
    await page.getByRole('button').click()
    await expectText(page.getByRole('status'), String(before + 1))
    expect(problems).toEqual([])
    expect((await send('GET /trpc/count,count?batch=1')).body).toHaveLength(2)
    expect((await send('POST /trpc/add', { json: { text: '' } })).status).toBe(400)
  })

  test('BullMQ hands a job to another process', async () => {
    const { send } = server()
    const { status, headers } = await send('POST /reports', { json: { text: 'Prune in July' } })
    const report = async () => (await send(`GET ${headers.get('location')}`)).body
    expect([status, await report()]).toEqual([202, { state: 'waiting', report: null }])

    const worker = await another({ APP_QUEUE_CONCURRENCY: '1' })
    await expect.poll(report, PATIENT).toEqual({ state: 'completed', report: { words: 3 } })
    expect(await worker.kill('SIGTERM')).toBe(0)
  })

  test('Swagger UI shows the API, from this host alone', async () => {
    const { page, problems } = await open(`${server().url}/reference`, { react: false })
    const method = page.locator('.opblock-post:has([data-path="/notes"]) .opblock-summary-method')
    await expectStyle(method, 'text-align', 'center')
    expect(problems).toEqual([])
  })

  test('sharp makes a thumbnail of a form’s file, and what is no image is a field error', async () => {
    const { send, url } = server()
    const upload = async (content: string) => {
      const body = new FormData()
      body.set('photo', new Blob([content]))
      return (await fetch(`${url}/photos`, { method: 'POST', body })).json()
    }
    const { bytes } = await send(`GET /files/${(await upload(PICTURE)).id}`)
    expect(bytes.toString('latin1', 8, 12)).toBe('WEBP')
    expect(await upload('pear')).toMatchObject({ status: 400, details: { errors: [{ field: 'photo' }] } })
  })

  test('a file past the usual limit is streamed to disk, and comes back whole or in part', async () => {
    const { send } = server()
    const body = randomBytes(12 * 1024 * 1024)
    const { id } = (await send('POST /files', { body })).body as { id: string }
    const whole = await send(`GET /files/${id}`)
    expect([whole.headers.get('content-disposition'), whole.bytes.equals(body)]).toEqual(['attachment', true])
    const part = await send(`GET /files/${id}`, { headers: { range: 'bytes=5-9' } })
    expect([part.status, part.bytes.length, part.bytes.equals(body.subarray(5, 10))]).toEqual([206, 5, true])
    expect((await send(`GET /files/${crypto.randomUUID()}`)).status).toBe(404)
  })

  test('an upload that is broken off leaves no file', async () => {
    const count = () => fs.readdirSync(uploads).length
    const before = count()
    const request = http.request(`${server().url}/files`, { method: 'POST' }).on('error', () => {})
    request.write('a start')
    await expect.poll(count, PATIENT).toBe(before + 1)
    request.destroy()
    await expect.poll(count, PATIENT).toBe(before)
  })

  test('OpenTelemetry continues a trace, and a stop sends the spans and the durations', async () => {
    const traceId = randomBytes(16).toString('hex')
    const own = await another()
    await own.send(`GET /files/${crypto.randomUUID()}`, {
      headers: { traceparent: `00-${traceId}-00f067aa0ba902b7-01` },
    })
    collector.received['/v1/metrics'] = []
    expect(await own.kill('SIGTERM')).toBe(0)

    const spans = collector.received['/v1/traces']
      .flatMap((body) => JSON.parse(body).resourceSpans)
      .flatMap((resource) => resource.scopeSpans)
      .flatMap((scope) => scope.spans)
    expect(spans.filter((span) => span.traceId === traceId)).toMatchObject([{ name: 'GET /files/[id]' }])
    expect(collector.received['/v1/metrics'].join()).toMatch(/http\.server\.request\.duration.*\/files\/\[id\]/)
  })
})
