import fs from 'node:fs'
import path from 'node:path'
import { globSync } from 'glob'
import { expect, test } from 'vitest'
import { fixture, REPO } from '../support/fixture.ts'

/** An app with its own copy of the framework and of one dependency, in which a private name has changed. */
function appWithChanged(dependency: string, files: string, from: string, to: string) {
  const app = fixture({ 'routes/index.ts': 'export const GET = () => 1' })
  app.remove(`node_modules/${dependency}`)
  app.remove('node_modules/espalier')
  const copy = app.path(`node_modules/${dependency}`)
  fs.cpSync(path.join(REPO, 'node_modules', dependency), copy, { recursive: true })
  for (const part of ['lib', 'package.json', 'tsconfig.app.json'])
    fs.cpSync(path.join(REPO, part), app.path(`node_modules/espalier/${part}`), { recursive: true })

  const changed = globSync(files, { cwd: copy, absolute: true }).filter((file) => {
    const text = fs.readFileSync(file, 'utf8')
    fs.writeFileSync(file, text.replaceAll(from, to))
    return text.includes(from)
  })
  expect(changed).not.toEqual([])
  return app
}

test.each([
  ['_closeServer', '_shutServer', 'how a server closes'],
  ['cached: isCached', 'known: isCached', 'how a module runner fetches'],
])('a version of Vite that has moved %s is refused at start', async (from, to, part) => {
  const { status, output } = await appWithChanged('vite', 'dist/node/**/*.js', from, to).run('vite', [], { PORT: '0' })
  expect(output).toMatch(new RegExp(`installed vite, .*${part}.*npm install vite@`))
  expect(status).toBe(1)
})

test.each([
  ['h3', 'dist/*.mjs', 'h3.internal.event.', 'h3.event.', /installed h3, .*event\.res.*npm install h3@/],
  ['zod', 'v4/**/*.js', 'optin', 'maybe', /installed zod, .*optional.*npm install zod@/],
])('a version of %s that has moved a private part is refused at start', async (name, files, from, to, message) => {
  const app = await appWithChanged(name, files, from, to).build()
  const { status, output } = await app.node(['dist/server/index.js'], { PORT: '0' })
  expect(output).toMatch(message)
  expect(status).toBe(1)
})

test.each([
  ['leaves the probes out once it has run them', '[]', false],
  ['keeps the probes for a copy that it does not bundle', "['zod']", true],
])('a build %s', async (_, external, isKept) => {
  const app = await fixture({
    'vite.config.ts': `import { espalier } from 'espalier/vite'\nexport default { ssr: { external: ${external} }, plugins: [espalier()] }`,
    'routes/index.ts': 'export const GET = () => 1',
  }).build()
  const chunks = globSync('dist/server/chunks/*.js', { cwd: app.path('.'), posix: true })
  expect(chunks.some((file) => app.read(file).includes('how a schema is run'))).toBe(isKept)
  expect((await (await app.start()).send('GET /')).body).toBe(1)
})
