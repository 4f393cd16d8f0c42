import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { parseDotenv } from '../../../server/runtime/config/dotenv.ts'
import { Findings } from '../../../server/runtime/config/problems.ts'
import { configApp, configOf, refusalOf, yaml } from './load.ts'

describe('variables', () => {
  const schema = z.object({
    db: z.object({ maxConnections: z.number().optional(), use_tls: z.boolean().default(true) }).optional(),
    ports: z.array(z.number()).default([]),
    limits: z.record(z.string(), z.number()).optional(),
    queues: z.record(z.string(), z.object({ max_size: z.number() })).optional(),
    zip: z.string().optional(),
    a_b: z.string().optional(),
    a: z.object({ b: z.string() }).optional(),
  })

  test.each<[string, string, object]>([
    ['APP_DB_MAX_CONNECTIONS', '5', { db: { maxConnections: 5, use_tls: true } }],
    ['APP_DB__MAXCONNECTIONS', '5', { db: { maxConnections: 5 } }],
    ['APP_DB_USE_TLS', 'Off', { db: { use_tls: false } }],
    ['APP_DB_USE_TLS', 'off ', { db: { use_tls: false } }],
    ['APP_ZIP', ' 1 ', { zip: ' 1 ' }],
    ['APP_DB', '{"use_tls":false}', { db: { use_tls: false } }],
    ['APP_PORTS', '1, 2', { ports: [1, 2] }],
    ['APP_PORTS', '[1,2]', { ports: [1, 2] }],
    ['APP_PORTS', '1', { ports: [1] }],
    ['APP_SERVER_PORT', '', { server: { port: 3000 } }],
    ['APP_SERVER_TRUST_PROXY', '10.0.0.0/8,::1', { server: { trust_proxy: ['10.0.0.0/8', '::1'] } }],
    ['APP_LIMITS_FREE_TIER', '2', { limits: { freeTier: 2 } }],
    ['APP_LIMITS_PAID_TIER', '2', { limits: { freeTier: 1, paid_tier: 2 } }],
    ['APP_QUEUES_SLOW_MAIL_MAX_SIZE', '2', { queues: { slow_mail: { max_size: 2 } } }],
    ['APP_ZIP', '007', { zip: '007' }],
    ['APP_A__B', 'x', { a: { b: 'x' } }],
    ['APP__A_B', 'x', { a_b: 'x' }],
  ])('%s=%s', async (name, value, config) => {
    const app = configApp({ schema, files: yaml('limits: { freeTier: 1 }'), env: { [name]: value } })
    expect(await app.load()).toMatchObject({ config, warnings: [] })
  })

  test('an ambiguous name is refused', async () => {
    expect(await refusalOf({ schema, env: { APP_A_B: 'x' } })).toContain(
      'APP_A_B is ambiguous. Write APP_A__B for a.b, or APP__A_B for a_b.',
    )
  })

  test('an unknown name is a warning', async () => {
    const { warnings } = await configApp({ env: { APP_SERVER_PROT: 'hunter2', APP_ENVIRONMENT: 'qa' } }).load()
    expect(warnings).toEqual(['APP_SERVER_PROT matches no config key and is ignored. Did you mean APP_SERVER_PORT?'])
  })
})

describe('.env', () => {
  test('it fills process.env before the app loads, and follows edits', async () => {
    const loader = () => ({ name: process.env.TOKEN })
    const app = configApp({
      files: { '.env': 'TOKEN=one\nGONE=1\nREAL=file' },
      env: { REAL: 'real' },
      loader,
      mode: 'dev',
    })
    expect((await app.load()).config.name).toBe('one')
    app.write({ '.env': 'TOKEN=two\nREAL=edited' })
    await app.load()
    expect(process.env).toEqual({ TOKEN: 'two', REAL: 'real' })
  })

  test.each(['APP_ENVIRONMENT', 'NODE_ENV'])('it may set %s', async (name) => {
    const files = { '.env': `${name}=qa`, 'config/qa.yaml': 'name: qa' }
    expect((await configOf({ files })).name).toBe('qa')
    expect((await configOf({ files, mode: 'dev', env: { NODE_ENV: 'development' } })).name).toBe('qa')
    expect((await configOf({ files, env: { [name]: 'live' } })).environment).toBe('live')
  })

  test.each<[string, object, RegExp?]>([
    ['export A = 1 # one\n \n  # C=3\nB=', { A: '1', B: '' }],
    [`A="x # y" # c\nB='a\\nb'\nC="a\\nb"`, { A: 'x # y', B: 'a\\nb', C: 'a\nb' }],
    ['A="one\nB=two"\nC={"a":"b"}\nD="{"a":"b"}"', { A: 'one\nB=two', C: '{"a":"b"}', D: '{"a":"b"}' }],
    [`A='C:\\dir\\'\nB='x'`, { A: 'C:\\dir\\', B: 'x' }],
    ['A="1\n2"\njunk\nB=2', { A: '1\n2', B: '2' }, /^.env, line 3 is ignored/],
    ['A="open\nB=2', { A: '"open', B: '2' }, /A opens a quote/],
    ['A=“x”', { A: '“x”' }, /curly quote/],
    ['A=pass#word', { A: 'pass' }, /A ends at its #/],
  ])('%j', (text, variables, warning = /^$/) => {
    const findings = new Findings()
    expect(Object.fromEntries(parseDotenv(text, findings))).toEqual(variables)
    expect(findings.warnings.join()).toMatch(warning)
    expect(findings.problems).toEqual([])
  })

  test('any text in single quotes reads back as typed', () => {
    const value = fc.string({ unit: fc.constantFrom(...'a #="`$\n\té'.split('')) })
    fc.assert(
      fc.property(fc.array(value), (values) => {
        const text = values.map((item, index) => `V${index}='${item}'`).join('\n')
        expect([...parseDotenv(text, new Findings()).values()]).toEqual(values)
      }),
      { seed: 1 },
    )
  })
})
