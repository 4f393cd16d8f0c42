import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import { PassThrough, Readable } from 'node:stream'
import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { fromNodeHandler } from 'h3'
import { expect, test, vi } from 'vitest'
import { reply } from '../../../server/runtime/index.ts'
import { PATIENT } from '../../support/sources.ts'
import { get, served } from './support.ts'

// Every kind of reply, to every kind of client. An exception that nothing catches fails the run by itself.

const PIECE = 'é'.repeat(20_000)

interface Case {
  reply: keyof typeof REPLIES
  front: keyof typeof FRONTS
  client:
    | 'reads'
    | 'HEAD'
    | 'slow'
    | 'never reads'
    | 'pipelines'
    | 'leaves at once'
    | 'leaves in the handler'
    | 'leaves at the head'
    | 'leaves in the body'
  pieces: number
  /** After how many pieces the stream fails. */
  failsAt: number | undefined
  isLate: boolean
}

/** The streams that have been made and not closed. */
const open = new Set<object>()

/** The pieces of a reply, one at a time. */
function source({ pieces, failsAt }: Case) {
  let given = 0
  const self = {
    close: () => void open.delete(self),
    async next() {
      // A failure that comes with the pieces before it may overtake them.
      await (given === failsAt && given > 0 ? sleep(20) : setImmediate())
      if (given === failsAt || given === pieces) self.close()
      if (given === failsAt) throw new Error('The source failed')
      return given++ < pieces ? PIECE : null
    },
  }
  open.add(self)
  return self
}

function webStream(one: Case) {
  const { next, close } = source(one)
  return new ReadableStream({
    pull: (stream) => next().then((text) => (text ? stream.enqueue(Buffer.from(text)) : stream.close())),
    cancel: close,
  })
}

function nodeStream(one: Case, options: object = {}) {
  const { next, close } = source(one)
  const stream = new Readable({
    ...options,
    read: () =>
      void next().then(
        (text) => stream.push(text),
        (error) => stream.destroy(error),
      ),
  })
  return stream.on('close', close)
}

const whole = ({ pieces }: Case) => PIECE.repeat(pieces)
const WHOLE = {
  data: (one: Case) => ({ toJSON: () => whole(one) }),
  text: whole,
  bytes: (one: Case) => Buffer.from(whole(one)),
  Blob: (one: Case) => new Blob([whole(one)]),
  'filled stream': (one: Case) => new PassThrough().end(whole(one)),
}
/** The head waits for the first byte of these. */
const AWAITED = {
  'Node stream': nodeStream,
  'Node stream of text': (one: Case) => nodeStream(one, { encoding: 'utf8' }),
  'Node stream of objects': (one: Case) => nodeStream(one, { objectMode: true }),
  async *generator(one: Case) {
    const { next, close } = source(one)
    try {
      for (let text = await next(); text; text = await next()) yield text
    } finally {
      close()
    }
  },
}
const REPLIES = {
  ...WHOLE,
  ...AWAITED,
  'web stream': webStream,
  Response: (one: Case) => new Response(webStream(one)),
  'event stream': (one: Case) => reply(200, webStream(one), { 'content-type': 'text/event-stream' }),
  'Node event stream': (one: Case) => reply(200, nodeStream(one), { 'content-type': 'text/event-stream' }),
}

const FRONTS = {
  nothing: (_, next) => next(),
  async 'a rebuilder'(_, next) {
    const response = await next()
    return new Response(response.body, response)
  },
  'Node middleware': fromNodeHandler((_, res, next) => (res.setHeader('x-a', '1'), next())),
  'Node middleware that delays the end': fromNodeHandler((_, res, next) => {
    const { end } = res
    res.end = (...args) => (setTimeout(() => Reflect.apply(end, res, args), 2), res)
    next()
  }),
}

const CLIENTS: Case['client'][] = [
  'reads',
  'HEAD',
  'slow',
  'never reads',
  'pipelines',
  'leaves at once',
  'leaves in the handler',
  'leaves at the head',
  'leaves in the body',
]

/** What a client that stays must come away with. */
function expected(one: Case) {
  const fails = !(one.reply in WHOLE) && one.failsAt !== undefined && one.failsAt <= one.pieces
  if (fails && one.failsAt === 0 && one.reply in AWAITED) return '500'
  if (one.client === 'HEAD') return '200 0'
  return fails ? 'broken' : `200 ${whole(one).length + (one.reply === 'data' ? 2 : 0)}`
}

async function outcomeOf(answer: Promise<{ status: number; body: AsyncIterable<Uint8Array> | null }>, isSlow: boolean) {
  try {
    const { status, body } = await answer
    const chunks: Uint8Array[] = []
    for await (const chunk of body ?? []) if (chunks.push(chunk) < 4 && isSlow) await sleep(5)
    return status === 200 ? `200 ${Buffer.concat(chunks).toString().length}` : String(status)
  } catch {
    return 'broken'
  }
}

test('any reply to any client leaves the server whole, and a socket and app.fetch agree', async () => {
  const cases: Case[] = []
  let onHandler = () => {}
  let running = 0
  const caseOf = ({ params }) => cases[params.id]
  const { app, url, request } = await served(
    'socket',
    {
      'routes/ok.ts': { GET: () => 'ok' },
      'routes/case/_middleware.ts': { default: (event, next) => FRONTS[caseOf(event).front](event, next) },
      'routes/case/[id].ts': {
        GET(event) {
          const one = caseOf(event)
          onHandler()
          if (!one.isLate) return REPLIES[one.reply](one)
          running++
          return sleep(5).then(() => (running--, REPLIES[one.reply](one)))
        },
      },
    },
    { send_timeout: 0.3, shutdown_timeout: 10 },
  )

  async function visit({ client }: Case, path: string, isSocket: boolean): Promise<string[]> {
    const leaving = new AbortController()
    const leave = () => leaving.abort()
    onHandler = client === 'leaves in the handler' ? leave : () => {}
    const init = { method: client === 'HEAD' ? 'HEAD' : 'GET', signal: leaving.signal }
    const ask = () =>
      isSocket
        ? once(
            http
              .request(url + path, { ...init, agent: false })
              .on('error', () => {})
              .end(),
            'response',
          ).then(([body]) => ({ status: body.statusCode, body: body.on('error', () => {}) }))
        : app.request(path, init)

    if (client === 'pipelines' && isSocket) {
      const socket = net.connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {})
      socket.resume().write(get(path).repeat(2) + get('/ok', 'Connection: close\r\n'))
      await new Promise((resolve) => socket.once('close', resolve))
      return []
    }
    const answer = ask()
    if (!/leaves|never/.test(client)) return [await outcomeOf(answer, client === 'slow')]
    if (client === 'leaves at once') leave()
    const { body } = (await answer.catch(() => undefined)) ?? {}
    if (client === 'leaves in the body')
      await body?.[Symbol.asyncIterator]()
        .next()
        .catch(() => {})
    // On a socket, the server has to give up by itself.
    if (client === 'never reads' && isSocket)
      await vi.waitFor(() => expect(open.size).toBe(0), { ...PATIENT, interval: 5 })
    leave()
    return []
  }

  const keys = <Key extends string>(record: Record<Key, unknown>) => Object.keys(record) as Key[]
  const rest = fc.record({
    front: fc.constantFrom(...keys(FRONTS)),
    pieces: fc.oneof({ arbitrary: fc.nat(3), weight: 6 }, fc.constant(200)),
    failsAt: fc.constantFrom(undefined, undefined, 0, 2),
    isLate: fc.boolean(),
  })
  const pairs = keys(REPLIES).flatMap((kind) =>
    CLIENTS.flatMap((client) => Array.from({ length: 3 }, () => ({ reply: kind, client }))),
  )
  for (const [id, drawn] of fc.sample(rest, { seed: 14, numRuns: pairs.length }).entries()) {
    const one = (cases[id] = { ...pairs[id], ...drawn })
    for (const isSocket of [true, false]) {
      const label = JSON.stringify({ ...one, isSocket })
      for (const outcome of await visit(one, `/case/${id}`, isSocket)) expect(outcome, label).toBe(expected(one))
      expect((await request('GET /ok')).text, label).toBe('ok')
      await vi.waitFor(() => expect(open.size + running, label).toBe(0), { timeout: 5000, interval: 2 })
    }
  }
  expect(await app.stopForExit()).toBe(0)
}, 180_000)
