import http from 'node:http'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { Fixture, fixture } from '../support/fixture.ts'
import { JOURNAL, journalOf, PATIENT, pause, serviceSource } from '../support/sources.ts'

const app = new Fixture({
  ...JOURNAL,
  'services/db.ts': serviceSource('db', {
    body: `if (process.env.FAIL) throw new Error('no route to host', { cause: new Error('the root cause') })`,
  }),
  'routes/work/[id].ts': `import { log } from '../../journal.ts'
    export async function GET({ params, services, query }) { log('began ' + params.id); ${pause('Number(query.ms ?? Math.random() * 40)')}; return services.db.live }`,
  'routes/stray.ts': `export const GET = () => void Promise.reject(new Error('nobody awaits this'))`,
  'routes/crash.ts': `export const GET = () => void setTimeout(() => { throw new Error('thrown in a timer') })`,
  'routes/source.ts': `import { AppError } from 'espalier'

    export function GET(): never {
      throw AppError.internalServerError('Told').withSource(new Error('only logged'))
    }`,
  'routes/stream.ts': `export const GET = () => new ReadableStream({ start: (controller) => controller.enqueue('a') })`,
  'routes/broken.ts': `throw new Error('at load')\nexport const GET = () => 1`,
})
beforeAll(() => app.build())
afterAll(() => app.dispose())

test('what goes wrong while serving is logged, and the process lives on', async () => {
  const server = await app.start()
  const logs = (pattern: RegExp) => vi.waitFor(() => expect(server.output).toMatch(pattern), PATIENT)
  await logs(/routes\/broken\.ts failed to load: at load/)

  expect((await server.send('GET /source')).text).not.toContain('only logged')
  await logs(/routes\/source\.ts:4.*only logged/)
  await server.send('GET /stray')
  await logs(/nobody awaits this/)
  http.get(`${server.url}/stream`, (response) => response.on('error', () => {}).destroy())
  await logs(/left in mid-stream/)

  const second = await app.node(['dist/server/index.js'], { PORT: String(server.port) })
  expect(second).toMatchObject({ status: 1, output: expect.stringContaining('already in use') })
  expect(await server.kill('SIGINT')).toBe(0)
})

test('an uncaught exception stops the services and exits 1', async () => {
  const server = await app.start()
  await server.send('GET /crash')
  expect([await server.exited, journalOf(app).at(-1)]).toEqual([1, 'stop db'])
  expect(server.output).toContain('thrown in a timer')
})

test('a failed start exits 1 with the service and the chain of causes', async () => {
  const { status, output } = await app.node(['dist/server/index.js'], { FAIL: '1', PORT: '0' })
  expect(status).toBe(1)
  expect(output).toMatch(/services\/db\.ts.*no route to host.*the root cause/)
})

test('SIGTERM under load loses no request whose handler had begun', async () => {
  const server = await app.start({ CI: 'true' })
  const agent = new http.Agent({ keepAlive: true })
  const answered = new Set<string>()
  let sent = 0
  const client = async () => {
    while (sent < 20_000) {
      const id = `load-${sent++}`
      const result = await server.send(`GET /work/${id}`, { agent }).catch(() => undefined)
      if (!result) return
      if (result.body === true) answered.add(id)
      if (answered.size === 300) server.child.kill('SIGTERM')
    }
  }
  await Promise.all(Array.from({ length: 30 }, client))
  expect(await server.exited).toBe(0)
  const begun = journalOf(app).flatMap((line) => /^began (load-.*)/.exec(line)?.[1] ?? [])
  expect(begun.length).toBeGreaterThan(300)
  expect(begun.filter((id) => !answered.has(id))).toEqual([])
})

test.each(['start', 'preview'] as const)('%s exits 1 after a stop that cut a request short', async (mode) => {
  const server = await app[mode]({ APP_SERVER_SHUTDOWN_TIMEOUT: '0.05' })
  server.send(`GET /work/${mode}?ms=600000`).catch(() => {})
  await vi.waitFor(() => expect(journalOf(app)).toContain(`began ${mode}`), PATIENT)
  expect(await server.kill('SIGTERM')).toBe(1)
  expect(server.output).toContain('cut short')
})

test('a second signal exits at once', async () => {
  const server = await app.start({ APP_SERVER_SHUTDOWN_TIMEOUT: '600' })
  server.send('GET /work/stuck?ms=600000').catch(() => {})
  await vi.waitFor(() => expect(journalOf(app)).toContain('began stuck'), PATIENT)
  server.child.kill('SIGTERM')
  await vi.waitFor(() => expect(server.output).toContain('Stopping'), PATIENT)
  expect(await server.kill('SIGINT')).toBe(1)
})

test.each([
  ['export default defineService(DEFINITION)'],
  ['const service = defineService(DEFINITION)\nexport default service'],
])('a cycle of imports is named, in the build and in dev: %s', async (form) => {
  const source = (other: string) =>
    `import { defineService } from 'espalier'\nimport ${other} from './${other}.ts'\n${form.replace('DEFINITION', `{ needs: { ${other} }, start: () => 1 }`)}`
  const cyclic = fixture({
    'services/hen.ts': source('egg'),
    'services/egg.ts': source('hen'),
    'routes/index.ts': 'export const GET = (event) => event.services.hen',
  })
  const named = /cycle.*(?:hen.*egg|egg.*hen)/
  expect(await (await cyclic.build()).node(['dist/server/index.js'], { PORT: '0' })).toMatchObject({
    status: 1,
    output: expect.stringMatching(named),
  })
  expect((await (await cyclic.dev()).send('GET /')).text).toMatch(named)
})
