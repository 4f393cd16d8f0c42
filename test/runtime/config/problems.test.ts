import { expect, test } from 'vitest'
import { z } from 'zod'
import { configOf, refusalOf, yaml, type Setup } from './load.ts'

test('all problems are listed, each with its source and fix', async () => {
  const message = await refusalOf({
    schema: z.object({ db: z.object({ url: z.url(), poolSize: z.number() }) }),
    files: { ...yaml('server:\n  request_timout: 1\nport: 1'), '.env': 'APP_DB_URL=hunter2' },
    loader: () => ({ loging: {} }),
    env: { PORT: 'hunter2', APP_SERVER_TRUST_PROXY: '::1,10.0.0.0/33' },
    overrides: { nme: 'x' },
  })
  expect(message.split('\n  - ').slice(1)).toEqual([
    'server.request_timout in config/default.yaml: unknown key. Did you mean server.request_timeout?',
    'port in config/default.yaml: unknown key. Did you mean server.port?',
    'loging in config/load.ts: unknown key. Did you mean logging?',
    'nme in createApp({ config }): unknown key. Did you mean name?',
    'db.url in APP_DB_URL (.env): Invalid URL',
    'db.poolSize is missing. Set it in config/default.yaml, or set APP_DB_POOL_SIZE.',
    'server.port in PORT: Invalid input: expected number, received string',
    'server.trust_proxy.1 in APP_SERVER_TRUST_PROXY: Expected an IP address or a CIDR range',
  ])
})

const secret = (key: z.ZodType): Setup => ({ schema: z.object({ key }), env: { APP_KEY: 'hunter2' } })
const bomb = (use: (alias: string) => string) =>
  Array.from(
    { length: 10 },
    (_, n) =>
      `k${n}: &k${n} ${
        n
          ? use(
              Array(9)
                .fill(`*k${n - 1}`)
                .join(),
            )
          : '{ a: 1 }'
      }`,
  ).join('\n')

test.each<[string, Setup, RegExp]>([
  ['an open quote', { files: yaml('a: 1\nname: "hunter2') }, /default.yaml, line 2, column \d+/],
  ['a tag', { files: yaml('name: !hunter2') }, /line 1, column 7.*quotes/],
  ['an alias', { files: yaml('name: *hunter2') }, /line 1, column 7.*quotes/],
  ['a tab', { files: yaml('server:\n\thost: hunter2') }, /line 2.*tabs/],
  ['a no-break space', { files: yaml('name:\u00A0hunter2\nserver:') }, /line 1.*no-break space/],
  ['a code fence', { files: yaml('```yaml\nname: hunter2\n```') }, /line 1.*code fence/],
  ['a repeated key', { files: yaml('name: a\nname: hunter2') }, /line 2.*twice/],
  ['a value inside a key', { files: yaml('server: { host:hunter2 }') }, /server.host:… in/],
  ['a file of text', { files: yaml('hunter2') }, /must hold keys/],
  ['a legacy encoding', { files: yaml(Buffer.from('\nname: é hunter2', 'latin1')) }, /line 2, column 7.*UTF-8/],
  ['an alias bomb', { files: yaml(bomb((list) => `[${list}]`)) }, /aliases/],
  ['a merge bomb', { files: yaml(bomb((list) => `{ <<: [${list}] }`)) }, /aliases/],
  ['a cycle', { schema: z.looseObject({}), files: yaml('a: &a [*a, *a]') }, /holds itself|aliases/],
  ['broken JSON', { files: { 'config/default.json': '{\n "name": hunter2}' } }, /default.json, line 2, column 10/],
  [
    'two files for a layer',
    { files: { ...yaml(''), 'config/default.json': '{}' } },
    /default.yaml and config\/default.json/,
  ],
  ['an environment that is a path', { env: { APP_ENVIRONMENT: '../hunter2' } }, /APP_ENVIRONMENT/],
  ['a section that is text', { files: yaml('server: hunter2') }, /server in config\/default.yaml: .*expected object/],
  ['a time that no timer holds', { env: { APP_SERVER_REQUEST_TIMEOUT: '3000000' } }, /Too big/],
  [
    "the app's message",
    secret(z.string().refine(() => false, { error: ({ input }) => `${String(input)} is weak` })),
    /APP_KEY: \[value\] is weak/,
  ],
  ['a fixed message that spells the value', secret(z.string().min(9, 'Do not use "hunter2".')), /use "\[value\]"\./],
  [
    'a message that joins the value to other text',
    secret(z.string().min(9, { error: (...issues) => `Not key_${issues[0].input as string}_1` })),
    /Not key_\[value\]_1/,
  ],
  [
    'an added issue',
    secret(z.string().superRefine((text, context) => context.addIssue(`Not x${text}x`))),
    /Not x\[value\]x/,
  ],
  [
    'a transform that throws',
    secret(z.string().transform((text) => JSON.parse(text))),
    /threw SyntaxError at .*problems.test/,
  ],
])('%s is refused without a value', async (_, setup, pattern) => {
  const message = await refusalOf(setup)
  expect(message).toMatch(pattern)
  expect(message).not.toContain('hunter2')
})

test.each(['sqlite:', 'sqlite', 'postgres://', 'file.db', 'or'])(
  "a schema's own words stay whole for %j",
  async (url) => {
    const advice = 'Use sqlite:path/to/file.db or postgres://user@host/database'
    const schema = z.object({ db: z.object({ url: z.string().regex(/^$/, advice).optional(), user: z.string() }) })
    expect(await refusalOf({ schema, env: { APP_DB_URL: url, APP_DB_USER: 'postgres' } })).toContain(`: ${advice}`)
  },
)

test.each(['default.yaml', 'default.json'])('__proto__ in %s changes no prototype', async (name) => {
  const files = { [`config/${name}`]: '{"constructor": {"prototype": {"bad": 1}}, "a": {"__proto__": {"bad": 1}}}' }
  expect(await refusalOf({ schema: z.looseObject({}), files })).toMatch(/a.__proto__ in .*unknown key/)
  expect({}).not.toHaveProperty('bad')
})

test('the stack is the message alone', async () => {
  await expect(configOf({ env: { PORT: '-1' } })).rejects.toHaveProperty('stack', expect.not.stringMatching(/\n\s+at /))
})
