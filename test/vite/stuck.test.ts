import { afterAll, describe, expect, test, vi } from 'vitest'
import { Fixture, fixture, type Files } from '../support/fixture.ts'
import { JOURNAL, journalOf, PATIENT, serviceSource } from '../support/sources.ts'

const NEVER = 'await new Promise(() => {})\n'
const FILES: Record<string, string> = {
  'lib/url.ts': 'export {}',
  'services/db.ts': serviceSource('db'),
  'services/mail.ts': serviceSource('mail', { imports: "import '../lib/url.ts'" }),
  'lifecycle.ts': 'export const onStart = () => {}',
  'config/load.ts': 'export default async () => ({})',
  'middleware/pass.ts': 'export default () => {}',
  'routes/index.ts': 'export const GET = ({ services }) => services.mail.live',
}
const apps: Fixture[] = []
afterAll(() => Promise.all(apps.map((app) => app.dispose())))

/** A running app in which `change` has been saved, once the terminal has `message`. */
async function stuck(change: Files, message: string) {
  const app = apps[apps.push(new Fixture({ ...JOURNAL, ...FILES })) - 1]
  const server = await app.dev()
  expect((await server.send('GET /')).body).toBe(true)
  app.write(change)
  // The watcher speaks again, and nothing that was read has changed.
  setTimeout(() => app.write({ 'routes/_lib/unused.ts': '' }), 1000)
  await vi.waitFor(
    () => {
      server.send('GET /').catch(() => {})
      expect(server.output).toContain(message)
    },
    { timeout: 30_000, interval: 500 },
  )
  return { app, server }
}

// They spend their time waiting, so they wait together.
describe.concurrent('a module that never finishes loading', () => {
  test.each([
    ['lib/url.ts', NEVER, 'services/mail.ts has not finished loading after 5 s. A top-level await in lib/url.ts', 1],
    ['lifecycle.ts', NEVER, 'lifecycle.ts has not finished', 1],
    ['middleware/pass.ts', NEVER + FILES['middleware/pass.ts'], 'middleware/pass.ts has not finished', 1],
    ['config/load.ts', 'export default () => new Promise(() => {})', 'config/load.ts has not finished', 2],
  ])('%s is named once, and the next save recovers', async (file, code, message, starts) => {
    const { app, server } = await stuck({ [file]: code }, message)
    app.write({ [file]: FILES[file] })
    await vi.waitFor(async () => expect((await server.send('GET /')).body).toBe(true), PATIENT)
    expect(server.output.split(message)).toHaveLength(2)
    expect(journalOf(app).filter((line) => line === 'start db')).toHaveLength(starts)
  })

  test.each(['services/mail.ts', 'routes/index.ts'])('%s does not hold up a stop', async (file) => {
    const { app, server } = await stuck({ [file]: NEVER + FILES[file] }, `${file} has not finished`)
    expect(await server.kill('SIGINT')).toBe(0)
    expect(journalOf(app)).toContain('stop db')
  })
})

test('on a signal, the dev server goes on for server.shutdown_delay with health DOWN', async () => {
  const app = fixture({
    'config/default.yaml': 'server: { shutdown_delay: 3 }',
    'routes/health.ts': "import { health } from 'espalier'\nexport const GET = health()",
    'routes/index.ts': "export const GET = () => 'up'",
  })
  const server = await app.dev()
  expect([(await server.send('GET /health')).status, (await server.send('GET /')).text]).toEqual([200, 'up'])
  const exited = server.kill('SIGTERM')
  await vi.waitFor(async () => expect((await server.send('GET /health')).body.status).toBe('DOWN'), PATIENT)
  expect([(await server.send('GET /')).text, await exited]).toEqual(['up', 0])
})
