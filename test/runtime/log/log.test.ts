import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { AppError, routineError } from '../../../server/runtime/errors/app-error.ts'
import { ModuleError } from '../../../server/runtime/errors/module-error.ts'
import { serializeError } from '../../../server/runtime/log/error.ts'
import { createLogger } from '../../../server/runtime/log/index.ts'

function capture(format: 'json' | 'pretty') {
  const lines: string[] = []
  const spy = vi.spyOn(console, 'log').mockImplementation((line: string) => void lines.push(line))
  onTestFinished(() => spy.mockRestore())
  return { log: createLogger({ level: 'info', format }), lines }
}

test('a JSON line has a level name and an ISO time', () => {
  const { log, lines } = capture('json')
  log.debug('hidden')
  log.child({ service: 'db' }).warn({ error: new TypeError('no') }, 'Slow')
  expect(lines.map((line) => JSON.parse(line) as unknown)).toMatchObject([
    { level: 'warn', time: expect.stringMatching(/^\d{4}-.*Z$/), service: 'db', msg: 'Slow', error: { message: 'no' } },
  ])
})

describe('errors', () => {
  test('the chain of causes is kept, and other properties are not', () => {
    const refused = Object.assign(new Error('refused'), { code: 'ECONNREFUSED', config: { token: 'hunter2' } })
    const members = [refused, 'text', null, { token: 'hunter2' }]
    const logged = serializeError(AppError.conflict('Taken').withSource(new AggregateError(members)))
    expect(logged).toMatchObject({
      type: 'AppError',
      status: 409,
      stack: expect.stringContaining('log.test.ts'),
      cause: { errors: [{ code: 'ECONNREFUSED' }, { message: 'text' }, { type: 'null' }, { type: 'Object' }] },
    })
    expect(JSON.stringify(logged)).not.toContain('hunter2')
  })

  test('an error may lack a stack, hold itself, be endless or be unreadable', () => {
    expect(serializeError(routineError(404, 'NOT_FOUND', 'No'))).toEqual({
      type: 'AppError',
      message: 'No',
      code: 'NOT_FOUND',
      status: 404,
    })
    const loop = new Error('loop')
    loop.cause = loop
    expect(serializeError(loop).cause?.type).toBe('Circular')
    const endless = (): object => ({
      message: 'more',
      get cause() {
        return endless()
      },
    })
    expect(JSON.stringify(serializeError(endless()))).toContain('Omitted')
    const { proxy, revoke } = Proxy.revocable({}, {})
    revoke()
    expect(serializeError(proxy).type).toBe('Unreadable')
  })
})

describe('pretty', () => {
  test('an entry is one line, with its errors below and each message once', () => {
    const { log, lines } = capture('pretty')
    log.error(
      { path: '/a b', status: 500, err: new ModuleError('routes/a.ts', 'failed to load', new TypeError('boom')) },
      'Failed',
    )
    const [first, ...below] = lines[0]!.split('\n')
    expect(first).toMatch(/^\d\d:\d\d:\d\d ERROR Failed path="\/a b" status=500$/)
    expect(below.filter((line) => !line.startsWith('      at '))).toEqual([
      '    ModuleError: routes/a.ts failed to load',
      '    caused by TypeError: boom',
    ])
    expect(below[1]).toContain('log.test.ts')
  })

  test('no text forges an entry or reaches the terminal as a control', () => {
    const { log, lines } = capture('pretty')
    const hostile = fc.string({ unit: fc.constantFrom(...'a "\\\n\r\x1b\x9b\u2028\u202e'.split('')) })
    fc.assert(
      fc.property(hostile, (given) => {
        log
          .child({ [`${given}!`]: 1 })
          .info({ [given]: given, level: given, err: new Error(given, { cause: given }) }, given)
        const entry = lines.pop()!
        expect(entry).toMatch(/^\S+ INFO /)
        expect(entry).not.toMatch(/\n(?! {4})/)
        expect(entry.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u2028\u202e]/u)
      }),
      { seed: 1 },
    )
  })
})

describe('in a process of its own', () => {
  function run(code: string) {
    const module = new URL('../../../lib/runtime/log/index.js', import.meta.url).href
    const script = `import { createLogger } from ${JSON.stringify(module)}
      const log = createLogger({ level: 'info', format: 'json' })
      ${code}`
    return spawn(process.execPath, ['--input-type=module', '-e', script])
  }

  test('no line is lost at process.exit, with the pipe full', async () => {
    const child = run(`process.stdout.write('')
      for (let n = 0; n < 20000; n++) log.info({ n }, 'é')
      process.on('exit', () => log.info('last'))
      process.exit()`)
    const lines = (await text(child.stdout)).trim().split('\n')
    expect(lines.map((line) => (JSON.parse(line) as { msg: string }).msg).join('')).toBe(`${'é'.repeat(20_000)}last`)
  })

  test('a closed pipe does not end the process', async () => {
    const child = run(
      `process.stdin.resume().on('end', () => { log.error('a'); log.info('b'); setImmediate(() => console.error('alive')) })`,
    )
    child.stdout.destroy()
    child.stdin.end()
    expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['alive\n', [0, null]])
  })
})
