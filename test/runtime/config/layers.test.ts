import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { configApp, configOf, refusalOf, yaml } from './load.ts'

describe('layers', () => {
  test('curly quotes in YAML are text', async () => {
    expect((await configOf({ files: yaml('name: “shop”') })).name).toBe('“shop”')
  })

  test.each([
    ['build', 'production', 'json'],
    ['dev', 'development', 'pretty'],
    ['script', 'development', 'json'],
  ] as const)('defaults in mode %s', async (mode, environment, format) => {
    expect(await configOf({ mode })).toMatchObject({
      name: 'sample',
      environment,
      server: { port: 3000 },
      logging: { format },
    })
    expect(process.env.NODE_ENV).toBe(mode === 'build' ? 'production' : undefined)
  })

  test('each source wins over those before it', async () => {
    const keys = 'abcdefg'.split('')
    const from = (index: number) => Object.fromEntries(keys.slice(index).map((key) => [key, index]))
    const config = await configOf({
      schema: z.object(Object.fromEntries(keys.map((key) => [key, z.number()]))),
      files: {
        'config/default.yaml': JSON.stringify({ ...from(0), environment: 'ignored' }),
        'config/production.json': JSON.stringify(from(1)),
        'config/local.yml': JSON.stringify(from(2)),
        '.env': 'APP_E=4\nAPP_F=4\nAPP_SERVER_PORT=1\nHOST=from-file',
      },
      loader: async () => from(3),
      env: { APP_F: '5', APP_G: '5', PORT: '2', HOST: '' },
      overrides: from(6),
    })
    expect(config).toMatchObject({ a: 0, b: 1, c: 2, d: 3, e: 4, f: 5, g: 6, environment: 'production' })
    expect(config.server).toMatchObject({ port: 2, host: 'from-file' })
  })

  test('sections merge, lists replace, and empty ones set nothing', async () => {
    const config = await configOf({
      files: {
        ...yaml('server:\n  port: 1\n  trust_proxy: [10.0.0.1, 10.0.0.2]\nlogging:\n'),
        'config/production.yaml': 'server:\n  port:\n  trust_proxy: ["::1"]',
        'config/local.json': '\n',
      },
    })
    expect(config.server).toMatchObject({ port: 1, trust_proxy: ['::1'] })
  })

  test.each([{ env: { NODE_ENV: 'test' } }, { overrides: { environment: 'test' } }])(
    'no local file or .env with %j',
    async (setup) => {
      const files = { 'config/local.yaml': 'name: local', '.env': 'APP_NAME=env\nTOKEN=1' }
      expect((await configOf({ ...setup, files })).name).toBe('sample')
      expect(process.env.TOKEN).toBeUndefined()
    },
  )

  test('APP_CONFIG_DIR names another folder, which must exist', async () => {
    const app = configApp({ files: { ...yaml('name: usual'), 'other/default.yaml': 'name: other' } })
    process.env.APP_CONFIG_DIR = path.join(app.dir, 'other')
    expect(await app.load()).toMatchObject({ config: { name: 'other' }, warnings: [] })
    process.env.APP_CONFIG_DIR += 's'
    await expect(app.load()).rejects.toThrow('APP_CONFIG_DIR names no folder')
  })

  test('two apps share no object', async () => {
    const given = { tags: { list: ['a'] } }
    const app = configApp({
      schema: z.object({ given: z.any(), preset: z.any().default(given) }),
      overrides: { given },
    })
    for (const _ of [1, 2]) {
      const config = (await app.load()).config as unknown as Record<'given' | 'preset', typeof given>
      expect([config.given.tags.list.push('b'), config.preset.tags.list.push('b')]).toEqual([2, 2])
    }
  })
})

describe("the app's schema", () => {
  const pool = z.object({ size: z.number().default(4) })

  test.each([z.object, z.strictObject, z.looseObject])('absent sections get their defaults (%#)', async (object) => {
    const schema = object({ db: z.object({ pool }), mail: pool.optional() }).refine(async () => true)
    const config = await configOf({ schema, files: yaml('name: shop\nserver: { port: 1 }') })
    expect(config).toMatchObject({ db: { pool: { size: 4 } }, name: 'shop', server: { port: 1 } })
    expect(config).not.toHaveProperty('mail')
  })

  test("a section's default lies under what is set", async () => {
    const schema = z.object({ db: z.object({ host: z.string(), port: z.number() }).default({ host: 'a', port: 1 }) })
    expect(await configOf({ schema, env: { APP_DB_PORT: '2' } })).toMatchObject({ db: { host: 'a', port: 2 } })
  })

  test('it may extend and redeclare built-in keys', async () => {
    const schema = z.object({
      name: z.string().toUpperCase(),
      environment: z.enum(['production', 'test']).default('test'),
      server: z.strictObject({ origin: z.string(), port: z.number().default(8080) }),
    })
    expect(await configOf({ schema, files: yaml('server: { origin: x, body_limit: 5 }') })).toMatchObject({
      name: 'SAMPLE',
      environment: 'production',
      server: { origin: 'x', port: 8080, body_limit: 5, host: '127.0.0.1' },
    })
  })

  test('it must be a zod object', async () => {
    expect(await refusalOf({ schema: { a: z.string() } })).toMatch(/config\/schema.ts must export a zod object/)
  })
})

describe('YAML', () => {
  test('a value is read by the type of its key', async () => {
    const text = z.string()
    const schema = z.object({
      version: text,
      zip: text,
      word: text,
      tags: z.array(text),
      n: z.number(),
      on: z.boolean(),
      big: z.bigint(),
      no: text.nullable(),
      any: z.any(),
    })
    const files = yaml(
      'version: 1.0\nzip: 007\nword: true\ntags: [1.10, 1e3]\nn: 1.0\non: yes\nbig: 9007199254740993\nno: null\nany: [1, a]',
    )
    expect(await configOf({ schema, files })).toMatchObject({
      version: '1.0',
      zip: '007',
      word: 'true',
      tags: ['1.10', '1e3'],
      n: 1,
      on: true,
      big: 9007199254740993n,
      no: null,
      any: [1, 'a'],
    })
  })

  test('anchors and merge keys work', async () => {
    const db = z.object({ host: z.string(), port: z.number() })
    const files = yaml('a: &db { host: 1.0, port: &p 1 }\nb: { <<: *db, port: 2 }\nserver: { port: *p }')
    expect(await configOf({ schema: z.object({ a: db, b: db }), files })).toMatchObject({
      b: { host: '1.0', port: 2 },
      server: { port: 1 },
    })
  })

  const text = '# c\r\nname: |-\r\n  café\r\n  two\r\n'
  const utf16 = (start: string) => Buffer.from(start + text, 'utf16le')
  test.each([Buffer.from(`\uFEFF${text}`), utf16('\uFEFF'), utf16(''), utf16('\uFEFF').swap16(), utf16('').swap16()])(
    'encodings read the same (%#)',
    async (bytes) => expect((await configOf({ files: yaml(bytes) })).name).toBe('café\ntwo'),
  )
})
