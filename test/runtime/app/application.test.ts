import { expect, onTestFinished, test, vi } from 'vitest'
import { AppError } from '../../../server/runtime/index.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

test('an app has its name, the default settings and its manifest', async () => {
  const app = await memoryApp({
    'routes/users/[id].ts': { GET: () => 1 },
    'routes/users/_middleware.ts': { default: () => {} },
  })
  expect(app.name).toBe('sample')
  expect(app.config.server).toEqual({
    host: '127.0.0.1',
    port: 0,
    request_timeout: 30,
    send_timeout: 60,
    shutdown_timeout: 10,
    shutdown_delay: 0,
    body_limit: 2_097_152,
    trailing_slash: 'strict',
    trust_proxy: [],
  })
  expect(app.manifest.routes).toEqual([
    {
      kind: 'route',
      path: '/users/[id]',
      file: 'routes/users/[id].ts',
      params: ['id'],
      middleware: ['routes/users/_middleware.ts'],
    },
  ])
})

test("hooks run in order, the file's before those of the options", async () => {
  const journal: string[] = []
  const hook = (name: string) => async () => void journal.push(await Promise.resolve(name))
  const app = await memoryApp(
    { 'lifecycle.ts': { onStart: [hook('a'), hook('b')], onStop: [hook('d'), hook('e')] } },
    { onStart: hook('c'), onStop: [hook('f')] },
  )
  await app.stop()
  expect(journal.join('')).toBe('abcdef')
})

test('a stop that fails resolves all the same, and the app then answers 503', async () => {
  const app = await memoryApp(
    { 'routes/index.ts': { GET: () => 1 } },
    { onStop: () => Promise.reject(new Error('no')) },
  )
  await expect(app.stop()).resolves.toBeUndefined()
  expect(await ask(app, 'GET /')).toMatchObject({ status: 503, body: { code: 'SERVICE_UNAVAILABLE' } })
  await expect(app.listen()).rejects.toThrow('has stopped')
})

test('an unknown option or replacement is named', async () => {
  await expect(memoryApp({}, { service: {} } as object)).rejects.toThrow('no option "service"')
  await expect(memoryApp({}, { services: { mail: {} } })).rejects.toThrow('cannot replace "mail"')
})

test('a 4xx is logged at debug level, and a 5xx as an error with its source', async () => {
  const print = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => print.mockRestore())
  const GET = () => AppError.conflict()
  const POST = () => AppError.internalServerError().withSource(new Error('disk full'))
  const app = await memoryApp({ 'routes/index.ts': { GET, POST } }, { config: { logging: { level: 'debug' } } })
  await ask(app, 'GET /')
  await ask(app, 'POST /')
  expect(print.mock.calls.map(([line]) => JSON.parse(line))).toMatchObject([
    { level: 'debug', status: 409 },
    { level: 'error', status: 500, err: { stack: expect.any(String), cause: { message: 'disk full' } } },
  ])
})
