import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import WebSocket from 'ws'
import { send } from '../support/client.ts'
import { fixture, freePort, type Files } from '../support/fixture.ts'
import { JOURNAL, journalOf, PATIENT, pause, serviceSource } from '../support/sources.ts'

const says = (value: string) => `export const GET = ({ services }) => ${value}`

async function running(files: Files) {
  const app = fixture({ ...JOURNAL, 'routes/other.ts': says("'other'"), ...files })
  const server = await app.dev()
  const sees = (line: string, expected: object) =>
    vi.waitFor(async () => expect(await server.send(line)).toMatchObject(expected), PATIENT)
  let read = 0
  /** The journal's lines since the last call. */
  const news = () => journalOf(app).slice(read, (read = journalOf(app).length))
  return { app, server, sees, news }
}

test('a save reruns only what it touches', async () => {
  const { app, server, sees, news } = await running({
    'services/db.ts': serviceSource('db'),
    'lib/word.ts': "export const word = 'one'",
    'routes/a.ts': `import { word } from '../lib/word.ts'\n${says('word')}`,
    'routes/b.ts': `import { log } from '../journal.ts'\nlog('ran b')\n${says("'b'")}`,
    'routes/all.ts': says("Object.keys(import.meta.glob('../lib/*.ts')).length"),
  })
  expect(server.output).toContain(`${server.url}/\n`)
  await Promise.all([sees('GET /a', { text: 'one' }), sees('GET /b', { text: 'b' }), sees('GET /all', { body: 1 })])
  expect(news()).toEqual(['start db', 'ran b'])

  app.write({ 'lib/word.ts': "export const word = 'two'" })
  await sees('GET /a', { text: 'two' })
  // The watcher drops this one, since it follows the last so closely.
  app.write({ 'lib/word.ts': "export const word = 'three'" })
  await sees('GET /a', { text: 'three' })

  app.write({ 'lib/.word.ts.swp': "export const word = 'atomic'" })
  fs.renameSync(app.path('lib/.word.ts.swp'), app.path('lib/word.ts'))
  await sees('GET /a', { text: 'atomic' })

  app.write({
    'lib/word/index.ts': "export const word = 'moved'",
    'routes/a.ts': `import { word } from '../lib/word'\n${says('word')}`,
  })
  app.remove('lib/word.ts')
  await sees('GET /a', { text: 'moved' })
  await sees('GET /all', { body: 0 })

  app.write({
    'middleware/stamp.ts': 'export default (event) => void (event.res.status = 201)',
    'public/new.txt': 'new',
  })
  await sees('GET /b', { status: 201 })
  await sees('GET /new.txt', { text: 'new' })
  expect(JSON.parse(app.read('.espalier/manifest.json')).routes[0].middleware).toEqual(['middleware/stamp.ts'])
  expect(news()).toEqual([])
  expect(server.output).toContain('reloaded lib/word.ts')
})

test('a service restarts with those that need it, after requests in flight, and the rest keep running', async () => {
  const { app, server, sees, news } = await running({
    'lib/url.ts': "export const url = 'one'",
    'lifecycle.ts': `import { log } from './journal.ts'\nexport const onStart = () => log('onStart')\nexport const onStop = () => log('onStop')`,
    'services/db.ts': serviceSource('db', { imports: "import '../lib/url.ts'" }),
    'services/notes.ts': serviceSource('notes', { needs: ['db'] }),
    'services/mail.ts': serviceSource('mail'),
    'routes/slow.ts': `import { log } from '../journal.ts'\nexport async function GET({ services }) { log('asked'); ${pause(500)}; log('answered'); return services.db.live }`,
    'routes/events.ts': `import { EventStream } from 'h3'\nexport const GET = (event) => new EventStream(event)`,
    'routes/names.ts': says('Object.keys(services)'),
  })
  const [events] = await once(http.get(`${server.url}/events`), 'response')
  const slow = server.send('GET /slow')
  await vi.waitFor(() => expect(news()).toContain('asked'), PATIENT)
  app.write({ 'lib/url.ts': "export const url = 'two'" })
  await events.toArray()
  await server.send('GET /other')
  expect((await slow).body).toBe(true)
  expect(news()).toEqual(['answered', 'onStop', 'stop notes', 'stop db', 'start db', 'start notes', 'onStart'])

  app.remove('services/mail.ts')
  await sees('GET /names', { body: ['db', 'notes'] })
  expect(news()).toEqual(['onStop', 'stop mail', 'onStart'])

  app.write({ 'vite.config.ts': `${app.read('vite.config.ts')}\n` })
  await vi.waitFor(() => expect(server.output).toContain('server restarted'), PATIENT)
  await sees('GET /other', { status: 200 })
  expect(news()).toEqual(['onStop', 'stop notes', 'stop db', 'start db', 'start notes', 'onStart'])

  expect(await server.kill('SIGINT')).toBe(0)
  expect(news()).toEqual(['onStop', 'stop notes', 'stop db'])
})

test('a failure is a 500 with its file and line, other routes answer, and a good save recovers', async () => {
  const { app, server, sees, news } = await running({
    'services/db.ts': serviceSource('db', { body: "throw new Error('refused')" }),
    'services/mail.ts': serviceSource('mail'),
    'routes/_error.ts': "export default () => 'hidden'",
    'routes/db.ts': says('services.db.live'),
    'routes/a.ts': `import { word } from '../lib/word.ts'\n${says('word')}`,
    'routes/thrown.ts': `interface A {}\nexport const GET = () => {\n  throw new Error('<b>')\n}`,
  })
  const fails = (line: string, message: RegExp, at: RegExp) =>
    sees(line, {
      status: 500,
      body: {
        message: expect.stringMatching(message),
        details: { at: expect.stringMatching(at), frame: expect.stringContaining('^') },
      },
    })

  await fails('GET /db', /"db".*refused/, /^services\/db\.ts:8:/)
  expect(server.output).toContain('services/db.ts:8')
  await sees('GET /other', { status: 200 })
  app.write({ 'services/db.ts': serviceSource('db') })
  await sees('GET /db', { body: true })

  await sees('GET /a', { status: 500, text: expect.stringContaining('lib/word.ts') })
  app.write({ 'lib/word.ts': '\nexport const word = (;' })
  await fails('GET /a', /^routes\/a\.ts failed to load: Unexpected token$/, /^lib\/word\.ts:2:22$/)
  app.write({ 'lib/word.ts': "export const word = 'mended'" })
  await sees('GET /a', { text: 'mended' })

  app.remove('routes/_error.ts')
  await fails('GET /thrown', /<b>/, /^routes\/thrown\.ts:3:9$/)
  const page = await server.send('GET /thrown', { headers: { accept: 'text/html' } })
  expect(page.text).toMatch(/^<!doctype html>[^]*routes\/thrown\.ts:3/)
  expect(page.text).not.toContain('<b>')
  expect(news()).toEqual(['start mail', 'start db'])
})

test('a file that was away when it was asked for loads once it is back', async () => {
  const { app, server, sees } = await running({ 'routes/a.ts': says('1') })
  await sees('GET /other', { status: 200 })
  app.remove('routes/a.ts')
  await server.send('GET /a')
  app.write({ 'routes/a.ts': says('2') })
  await sees('GET /a', { body: 2 })
})

test('dev stays up through a refused tree and a wrong config, even at its start', async () => {
  const { app, sees, news } = await running({
    'services/db.ts': serviceSource('db'),
    'routes/_utils.ts': '',
    'config/default.yaml': 'nmae: x',
  })
  await sees('GET /other', { status: 500, text: expect.stringContaining('nmae') })
  app.write({ 'config/default.yaml': 'name: x' })
  await sees('GET /other', { status: 500, text: expect.stringContaining('routes/_utils.ts') })
  app.remove('routes/_utils.ts')
  await sees('GET /other', { status: 200 })
  expect(news()).toEqual(['start db'])
})

test('Ctrl-C waits for a stop that takes time', async () => {
  const { server, sees, news } = await running({
    'lifecycle.ts': `import { log } from './journal.ts'\nexport async function onStop() { ${pause(200)}; log('onStop') }`,
  })
  await sees('GET /other', { status: 200 })
  // Vite adds a listener of its own a moment after it listens.
  await sleep(300)
  expect([await server.kill('SIGINT'), news()]).toEqual([0, ['onStop']])
})

test('a good save recovers from a start that never ends', async () => {
  const { app, sees, news } = await running({
    'services/db.ts': serviceSource('db', { body: 'await new Promise(() => {})' }),
    'services/mail.ts': serviceSource('mail'),
    'routes/db.ts': says('services.db.live'),
  })
  app.write({ 'services/db.ts': serviceSource('db') })
  await sees('GET /db', { body: true })
  expect(news().filter((line) => line.endsWith('mail'))).toEqual(['start mail', 'stop mail', 'start mail'])
})

test('it follows .env into import.meta.env, a missing file of any kind, and a folder that Vite ignores', async () => {
  const { app, server, sees } = await running({
    '.env': 'VITE_WORD=one',
    'routes/word.ts': says('import.meta.env.VITE_WORD'),
    'routes/query.ts': `import query from '../query.sql?raw'\n${says('query')}`,
    'routes/test-results/index.ts': says('1'),
  })
  await sees('GET /query', { status: 500 })
  app.write({ 'query.sql': 'select' })
  await sees('GET /query', { text: 'select' })

  await sees('GET /test-results', { body: 1 })
  await sleep(300)
  app.write({ 'routes/test-results/index.ts': says('2') })
  await sees('GET /test-results', { body: 2 })

  app.write({ '.env': 'VITE_WORD=two' })
  await sees('GET /word', { text: 'two' })

  app.write({ 'package.json': '{', 'routes/other.ts': says('3') })
  await sees('GET /other', { status: 500 })
  await sleep(100)
  app.write({ 'package.json': '{ "type": "module" }' })
  await sees('GET /other', { body: 3 })
  expect(server.output).not.toContain('Unhandled')
})

test('a checkout of hundreds of files settles on the right tree', async () => {
  const tree = (dir: string) =>
    Object.fromEntries(
      Array.from({ length: 200 }, (_, i) => [`routes/${dir}/${i % 20}/r${i}.ts`, says(`'${dir} ${i}'`)]),
    )
  const { app, sees, news } = await running({ 'services/db.ts': serviceSource('db'), ...tree('old') })
  await sees('GET /old/7/r7', { text: 'old 7' })
  app.remove('routes/old')
  app.write(tree('new'))
  for (const i of [0, 7, 199]) await sees(`GET /new/${i % 20}/r${i}`, { text: `new ${i}` })
  await sees('GET /old/7/r7', { status: 404 })
  expect(news()).toEqual(['start db'])
})

test('import.meta works as in Node', async () => {
  const { sees } = await running({ 'routes/a.ts': says("[import.meta.url, import.meta.resolve('zod')]") })
  await sees('GET /a', {
    body: [expect.stringMatching(/^file:.*routes\/a\.ts$/), expect.stringMatching(/^file:.*\/zod\//)],
  })
})

test('vite --port wins over the config', async () => {
  const app = fixture({ 'routes/index.ts': says('1') })
  const server = await app.listen((port) => ['node_modules/vite/bin/vite.js', '--port', String(port)], {
    PORT: String(await freePort()),
  })
  expect((await server.send('GET /')).body).toBe(1)
})

test("the port comes from the app's config, and follows it", async () => {
  const [first, second] = [await freePort(), await freePort()]
  const app = fixture({ 'routes/index.ts': says('1'), 'config/default.yaml': `server: { port: ${first} }` })
  void app.run('vite')
  await vi.waitFor(() => send(`http://127.0.0.1:${first}`, 'GET /'), PATIENT)
  await sleep(300)
  app.write({ 'config/default.yaml': `server: { port: ${second} }` })
  await vi.waitFor(() => send(`http://127.0.0.1:${second}`, 'GET /'), PATIENT)
  expect(await fixture({ 'routes/index.ts': says('1') }).run('vite', [], { PORT: String(second) })).toMatchObject({
    status: 1,
    output: expect.stringContaining('already in use'),
  })
})

test("nothing of the server's can be fetched, and the host check holds for WebSockets too", async () => {
  const secrets = ['.env', 'config/default.yaml', 'data/app.db', 'data/upload.png', 'lib/key.ts', 'routes/key.ts']
  const { app, server, sees } = await running({
    ...Object.fromEntries(
      secrets.map((file) => [file, file.endsWith('.ts') ? "export const GET = () => 'SECRET'.length" : '# SECRET']),
    ),
    'routes/ws.ts': `import { defineWebSocketHandler } from 'h3'\nexport const GET = defineWebSocketHandler({ open: (peer) => peer.send('hello') })`,
  })
  await sees('GET /key', { status: 200 })
  await sees('GET /_espalier/@vite/client', { status: 200 })
  const prefixes = [
    '',
    '/@id',
    `/@fs${app.dir}`,
    `/@id${app.dir}`,
    '/node_modules/.vite/deps/..%2F..%2F..',
    '/@vite/client/../..',
  ]
  for (const target of secrets.flatMap((file) =>
    prefixes.flatMap((prefix) =>
      ['', '?raw', '?inline&import', '.map'].map((end) => `/_espalier${prefix}/${file}${end}`),
    ),
  )) {
    expect((await server.send(`GET ${target}`)).status, target).toBeOneOf([400, 404])
  }

  expect((await server.send('GET /other', { headers: { host: 'other.test' } })).status).toBe(403)
  await expect(once(new WebSocket(`${server.url}/ws`, { headers: { host: 'other.test' } }), 'open')).rejects.toThrow(
    '403',
  )
  const socket = new WebSocket(`${server.url}/ws`)
  expect(String((await once(socket, 'message'))[0])).toBe('hello')
  const [[code], status] = await Promise.all([once(socket, 'close'), server.kill('SIGTERM')])
  expect([code, status]).toEqual([1001, 0])
})
