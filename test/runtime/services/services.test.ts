import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { health } from '../../../server/runtime/index.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

function recorder() {
  const journal: string[] = []
  const service = (name: string, more: object = {}, ms = 0) => ({
    async start({ services }) {
      await sleep(ms)
      journal.push(`start ${name}`)
      return { name, saw: services }
    },
    stop: () => void journal.push(`stop ${name}`),
    ...more,
  })
  const hook = (name: string) => () => void journal.push(name)
  return { journal, service, hook }
}

const filesOf = (services: Record<string, object>) =>
  Object.fromEntries(Object.entries(services).map(([name, service]) => [`services/${name}.ts`, { default: service }]))
const fail = (message: string) => () => Promise.reject(new Error(message))

test('needs start first, independent services at the same time, and all stop in reverse', async () => {
  const { journal, service, hook } = recorder()
  const db = service('db', {}, 30)
  const packaged = service('packaged')
  const app = await memoryApp(
    {
      ...filesOf({
        accounts: service('accounts', { needs: { store: db, packaged } }),
        db,
        mail: service('mail', {}, 10),
      }),
      'lifecycle.ts': { onStart: [hook('onStart 1'), hook('onStart 2')], onStop: hook('onStop') },
    },
    { onStart: hook('option onStart'), onStop: [hook('option onStop')] },
  )
  expect(Object.keys(app.services)).toEqual(['accounts', 'db', 'mail'])
  expect(app.services.accounts).toEqual({
    name: 'accounts',
    saw: { store: app.services.db, packaged: { name: 'packaged', saw: {} } },
  })
  expect([await app.stop(), await app.stop()]).toEqual([undefined, undefined])
  expect(await app.stopForExit()).toBe(0)
  expect(journal.join()).toBe(
    'start packaged,start mail,start db,start accounts,onStart 1,onStart 2,option onStart,onStop,option onStop,stop accounts,stop db,stop mail,stop packaged',
  )
  expect((await ask(app, 'GET /')).status).toBe(503)
})

test('a failed start is named, and stops what had started or was starting', async () => {
  const { journal, service, hook } = recorder()
  const slow = service('slow', {}, 30)
  const files = filesOf({ slow, later: service('later', { needs: { slow } }), mail: { start: fail('refused') } })
  await expect(memoryApp(files, { onStop: hook('onStop') })).rejects.toThrow(
    'services/mail.ts (service "mail") failed to start: refused',
  )
  expect(journal.splice(0)).toEqual(['start slow', 'stop slow'])

  await expect(memoryApp(filesOf({ slow }), { onStart: [() => {}, fail('no table')] })).rejects.toThrow(
    'onStart[1] failed: no table',
  )
  expect(journal).toEqual(['start slow', 'stop slow'])
})

test('a start that hangs does not hide the failure of another, and is stopped if it ever ends', async () => {
  const { journal, service } = recorder()
  let connect: ((value: unknown) => void) | undefined
  const hung = service('hung', { start: () => new Promise((resolve) => (connect = resolve)) })
  const refuse = () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    setImmediate(() => vi.runOnlyPendingTimers())
    throw new Error('refused')
  }
  onTestFinished(() => void vi.useRealTimers())

  await expect(memoryApp(filesOf({ hung, mail: { start: refuse } }))).rejects.toThrow('failed to start: refused')
  expect(journal).toEqual([])
  connect!(1)
  await vi.waitFor(() => expect(journal).toEqual(['stop hung']))
})

test('each service stops even if another, or a hook, throws', async () => {
  const { journal, service } = recorder()
  const db = service('db')
  const app = await memoryApp(filesOf({ db, mail: service('mail', { needs: { db }, stop: fail('stuck') }) }), {
    onStop: fail('stuck'),
  })
  expect([await app.stop(), await app.stopForExit()]).toEqual([undefined, 1])
  expect(journal.at(-1)).toBe('stop db')
})

test('a cycle is named before anything starts', async () => {
  const { journal, service } = recorder()
  const a = service('a', { needs: { b: undefined } })
  const files = filesOf({ a, b: service('b', { needs: { a } }), fine: service('fine') })
  await expect(memoryApp(files)).rejects.toThrow('b -> a -> b')
  expect(journal).toEqual([])
})

test('a replaced service is neither started nor stopped, and its dependents get the replacement', async () => {
  const { journal, service } = recorder()
  const mail = service('mail')
  const files = filesOf({ mail, signup: service('signup', { needs: { mail } }) })
  const app = await memoryApp(files, { services: { mail: 'fake' } })
  expect(app.services).toMatchObject({ mail: 'fake', signup: { saw: { mail: 'fake' } } })
  await app.stop()
  expect(journal).toEqual(['start signup', 'stop signup'])
  await expect(memoryApp(files, { services: { male: 1 } })).rejects.toThrow(/"male".*mail, signup/)
})

test('a misspelt hook is an error', async () => {
  await expect(memoryApp({ 'lifecycle.ts': { onstart() {} } })).rejects.toThrow('lifecycle.ts exports "onstart"')
})

test('health runs every check, gives details only when asked, and is DOWN while stopping', async () => {
  const { service } = recorder()
  const db = service('db', { health: (self) => ({ name: self.name }) })
  const app = await memoryApp(
    {
      ...filesOf({ db, unchecked: service('unchecked') }),
      'routes/plain.ts': { GET: health() },
      'routes/full.ts': {
        GET: health({ details: true, checks: { disk: fail('full'), hung: () => new Promise(() => {}) } }),
      },
    },
    { config: { server: { shutdown_delay: 0.2 } } },
  )
  expect((await ask(app, 'GET /plain')).body).toEqual({
    status: 'UP',
    components: { db: { status: 'UP' } },
    timestamp: expect.any(String),
  })
  expect(await ask(app, 'GET /full')).toMatchObject({
    status: 503,
    body: {
      components: {
        db: { details: { name: 'db' } },
        disk: { status: 'DOWN', details: { error: 'full' } },
        hung: { status: 'DOWN' },
      },
    },
  })
  void app.stop()
  expect(await ask(app, 'GET /plain')).toMatchObject({ status: 503, body: { status: 'DOWN' } })
})

test('details that JSON cannot hold leave a healthy app UP', async () => {
  const loop: Record<string, unknown> = {}
  loop.self = loop
  const checks = { db: () => ({ rows: 7n }), cache: () => loop }
  const app = await memoryApp({ 'routes/index.ts': { GET: health({ details: true, checks }) } })
  expect(await ask(app, 'GET /')).toMatchObject({
    status: 200,
    body: { components: { db: { details: { rows: '7' } }, cache: { status: 'UP' } } },
  })
})
