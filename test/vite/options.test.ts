import { once } from 'node:events'
import fs from 'node:fs'
import { createLogger, resolveConfig, type InlineConfig } from 'vite'
import { expect, test } from 'vitest'
import WebSocket from 'ws'
import { espalier } from 'espalier/vite'
import { fixture } from '../support/fixture.ts'
import { configOf, serverOf } from '../support/packages.ts'

const INDEX = { 'routes/index.ts': "export const GET = () => 'ok'" }

async function resolved(command: 'serve' | 'build', config: InlineConfig) {
  const warnings: string[] = []
  const warn = (text: string) => void warnings.push(text)
  const nodeEnv = process.env.NODE_ENV
  const result = await resolveConfig(
    {
      ...config,
      root: fixture(INDEX).dir,
      configFile: false,
      customLogger: { ...createLogger(), warn, warnOnce: warn },
      plugins: [espalier(), config.plugins],
    },
    command,
  ).finally(() => (process.env.NODE_ENV = nodeEnv))
  return { result, warnings }
}

test.each(['serve', 'build'] as const)('options that lose nothing give no warning in %s', async (command) => {
  const config = { base: '/', publicDir: 'static', server: { cors: false, proxy: {} }, build: { cssCodeSplit: true } }
  expect((await resolved(command, config)).warnings).toEqual([])
})

test.each<[string, 'serve' | 'build', InlineConfig]>([
  ['base', 'serve', { base: '/shop/' }],
  ['appType', 'serve', { appType: 'spa' }],
  ['server.cors', 'serve', { server: { cors: true } }],
  ['server.proxy', 'serve', { server: { proxy: { '/api': 'http://127.0.0.1:1' } } }],
  ['server.headers', 'serve', { server: { headers: { a: 'b' } } }],
  ['ssr.target', 'build', { ssr: { target: 'webworker' } }],
  ['ssr.resolve.externalConditions', 'build', { ssr: { resolve: { externalConditions: ['mine'] } } }],
  ['build.cssCodeSplit', 'build', { build: { cssCodeSplit: false } }],
  ['build.rolldownOptions.input', 'build', { build: { rolldownOptions: { input: 'index.html' } } }],
  ['build.rolldownOptions.input', 'build', { build: { rollupOptions: { input: 'index.html' } } }],
])('%s gives one warning, from the config or from a plugin', async (option, command, config) => {
  for (const given of [config, { plugins: [{ name: 'other', config: () => config }] }]) {
    const { result, warnings } = await resolved(command, given)
    expect(warnings).toEqual([expect.stringContaining(`\`${option}\` is ignored. `)])
    expect([result.base, result.appType, result.build.rolldownOptions.input]).toEqual([
      '/_espalier/',
      'custom',
      undefined,
    ])
  }
})

test('publicDir counts from a plugin, and false turns public files off', async () => {
  const files = { ...INDEX, 'public/a.txt': 'a', 'static/b.txt': 'b' }
  const from = (value: string) =>
    fixture({ ...files, ...configOf('', `{ name: 'p', config: () => ({ publicDir: ${value} }) }`) })
  expect(fs.readdirSync((await from("'static'").build()).path('dist/public'))).toEqual(['b.txt'])
  expect((await (await from('false').serve('in-process'))('GET /a.txt')).status).toBe(404)
})

test("Vite's socket works at server.hmr.path", async () => {
  const server = await fixture({ ...INDEX, ...configOf("server: { hmr: { path: 'live' } }") }).dev()
  const socket = new WebSocket(`${server.url}/_espalier/live`, 'vite-hmr')
  await once(socket, 'open')
  // The app has answered whatever it took for its own by then.
  await server.send('GET /')
  socket.ping()
  await once(socket, 'pong')
  expect(socket.readyState).toBe(WebSocket.OPEN)
  socket.terminate()
})

test.each(['dev', 'build'])('in %s, ssr.noExternal: true compiles every package, React too', async (mode) => {
  const app = fixture({
    ...configOf('ssr: { noExternal: true }'),
    'routes/index.page.tsx': "import { useState } from 'react'\nexport default () => <p>{useState('whole')[0]}</p>",
  })
  const server = await serverOf(app, mode)
  expect((await server.send('GET /')).text).toContain('<p>whole</p>')
  expect(fs.existsSync(app.path('../alone/server/node_modules'))).toBe(false)
})

test("one of the app's own files as an external fails the build, since dist would lack it", async () => {
  const app = fixture({
    ...configOf('build: { rolldownOptions: { external: [/apart/] } }'),
    'lib/apart.mjs': 'export default 1',
    'routes/index.ts': "import value from '../lib/apart.mjs'\nexport const GET = () => value",
  })
  expect(await app.run('vite', ['build'])).toMatchObject({
    status: 1,
    output: expect.stringContaining('apart.mjs is external and is no package'),
  })
})
