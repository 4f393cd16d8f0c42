import fs from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { Fixture, fixture, type Server } from '../support/fixture.ts'
import { buildAlone, configOf, packageOf, serverOf } from '../support/packages.ts'
import { PATIENT } from '../support/sources.ts'

const ESM = { type: 'module', exports: './index.js' }
const gives = (from: string) => `import value from '${from}'\nexport const GET = () => [value]`
const shows = (imports: string, value: string) => `${imports}\nexport default () => <p>{${value}}</p>`
/** Works only where Vite compiles it. */
const compiled = (name: string) =>
  packageOf(name, ESM, { 'index.js': "export { default } from './name.txt?raw'", 'name.txt': name })
/** Works only in its own folder, and no reading of its source finds the file. */
const whole = (dir: string, text = dir, manifest = {}) =>
  packageOf(dir, manifest, {
    'index.js':
      "module.exports = require('fs').readFileSync(require('path').join(__dirname, atob('bmFtZQ==')), 'utf8')",
    name: text,
  })

const app = new Fixture({
  'package.json': '{ "type": "module", "dependencies": { "driver": "1", "schemas": "1" } }',
  'tsconfig.json': '{ "extends": "espalier/tsconfig.json", "compilerOptions": { "paths": { "~/*": ["./lib/*"] } } }',
  ...configOf(
    `ssr: { external: ['@ui/listed', 'linked'], noExternal: ['@ui/*'] },
    environments: { ssr: { resolve: { noExternal: [/^by-pat/] } } },
    build: { rolldownOptions: { external: [/^apart/] } }`,
    "{ name: 'kit', configEnvironment: () => ({ resolve: { noExternal: 'by-plugin' } }) }",
  ),
  ...Object.assign({}, ...['@ui/glob', 'by-pattern', 'by-plugin'].map(compiled)),
  ...Object.assign(
    {},
    ...['@ui/listed', 'apart', 'driver', 'tool', 'undeclared', '.made', 'deep'].map((name) => whole(name)),
  ),
  ...whole('../../packages/linked', 'linked'),
  '../packages/linked/.env': 'SECRET',
  'routes/options.ts': `import a from '@ui/glob'; import b from 'by-pattern'; import c from 'by-plugin'
    import d from '@ui/listed'; import e from 'apart'; import f from 'linked'
    export const GET = () => [a, b, c, d, e, f]`,

  ...packageOf(
    'orm',
    {
      peerDependencies: { driver: '*', tool: '*' },
      peerDependenciesMeta: { driver: { optional: true }, tool: { optional: true } },
    },
    {
      'index.js':
        "module.exports = (name) => [require(name), require('undeclared'), require('.made/index.js'), require(`./dialects/${name}`)]",
      'dialects/driver.js': "// require('tool')\nmodule.exports = require('deep')",
    },
  ),
  'routes/orm.ts': "import orm from 'orm'\nexport const GET = () => orm(atob('ZHJpdmVy'))",
  ...packageOf(
    'schemas',
    { ...ESM, peerDependencies: { zod: '*' } },
    { 'index.js': "export { ZodString } from 'zod'" },
  ),
  'routes/zod.ts':
    "import * as a from 'schemas'\nimport { ZodString } from 'zod'\nexport const GET = () => [a.ZodString === ZodString]",

  'lib/word.ts': "export default 'word'",
  'routes/paths.ts': gives('~/word'),

  'lib/old/index.cjs': `exports.early = 1
    const { seen } = require('./ring.js')
    let optional = 'absent'
    try { optional = require('not-installed') } catch {}
    if (exports.never) require('./throws.cjs')
    Object.assign(exports, { all: () => [seen, optional, require('./data.json').n, require('../word.ts').default, require('apart'), typeof __dirname] })`,
  'lib/old/ring.js': "module.exports = { seen: require('./index.cjs').early }",
  'lib/old/throws.cjs': "throw new Error(require('node:os').EOL)",
  'lib/old/data.json': '{ "n": 2 }',
  'routes/commonjs.ts':
    "import old, { all } from '../lib/old/index.cjs'\nexport const GET = () => [old.early, ...all()]",

  ...whole('dep', 'two'),
  ...packageOf(
    '../../packages/kit',
    { type: 'module', exports: './index.ts' },
    {
      'index.ts': `export { default as dep } from 'dep'\nexport { useHook } from 'hooks'
        import { useState } from 'react'\nexport const useOwn = (): string => useState('own')[0]`,
    },
  ),
  ...whole('../../packages/kit/node_modules/dep', 'one'),
  ...packageOf(
    '../../packages/kit/node_modules/hooks',
    { peerDependencies: { react: '*' } },
    { 'index.js': "exports.useHook = () => require('react').useState('nested')[0]" },
  ),
  'routes/versions.ts': "import two from 'dep'\nimport { dep } from 'kit'\nexport const GET = () => [dep, two]",
  'routes/hooks.page.tsx': shows("import { useHook, useOwn } from 'kit'", 'useOwn() + useHook()'),

  ...packageOf('outer', { ...ESM, dependencies: { styled: '1' } }, { 'index.js': "export * from 'styled'" }),
  ...packageOf('styled', ESM, { 'index.js': "import './a.css'\nexport const a = 'a'", 'a.css': 'p { top: 0 }' }),
  ...packageOf('required', {}, { 'index.js': "require('./b.css')\nexports.b = 'b'", 'b.css': 'p { left: 0 }' }),
  ...packageOf('loose', ESM, { 'index.js': "export * from './c'", 'c.js': "export const c = 'c'" }),
  'routes/styled.page.tsx': shows(
    "import { a } from 'outer'; import { b } from 'required'; import { c } from 'loose'",
    'a + b + c',
  ),
  ...packageOf(
    'commented',
    {},
    {
      'index.js': "// require('./a.css')\n/* import './a.css' */\nmodule.exports = require('path').basename(__dirname)",
      'a.css': '',
    },
  ),
  'lib/commented.ts': "export { default } from 'commented'",
  'routes/commented.ts': gives('~/commented'),

  ...packageOf(
    'dual',
    { main: 'main.js', module: 'module.js' },
    {
      'main.js': "((e) => { e.__esModule = true; e.default = 'default'; e.named = 'named' })(exports)",
      'module.js': "export default 'default'\nexport const named = 'named'",
    },
  ),
  'routes/dual.page.tsx': shows("import value, { named } from 'dual'", 'value + named'),
  'routes/dual-api.ts': "import all from 'dual'\nexport const GET = () => [all.default]",

  ...packageOf(
    'transpiled',
    {},
    {
      'index.js': "exports.__esModule = true; exports.default = () => 'tag'; exports.named = 'named'",
      'memo.js': "module.exports = require('react').memo(() => 'memo')",
    },
  ),
  'routes/tags.page.tsx': `\uFEFF// Größe 😀\r\nconst early = <Memo />
    import Tag, { named } from 'transpiled'; import Memo from 'transpiled/memo.js'
    export default () => <p><b><Tag /></b><i>{early}</i>{named}</p>`,
  'routes/whole.page.tsx': `import { useRef } from 'react'; import Whole from 'transpiled'
    export default () => <p ref={useRef<Whole>(null)}><Whole.default /></p>`,
})
for (const name of ['kit', 'linked'])
  fs.symlinkSync(path.join(app.home, 'packages', name), app.path(`node_modules/${name}`), 'junction')
fs.cpSync(fs.realpathSync(app.path('node_modules/react')), path.join(app.home, 'packages/kit/node_modules/react'), {
  recursive: true,
})
afterAll(() => app.dispose())

describe.each(['build', 'dev'])('in %s', (mode) => {
  let server: Server
  beforeAll(async () => void (server = await serverOf(app, mode)))
  afterAll(() => server.kill())

  test.each([
    [
      "Vite's options count in every form",
      'options',
      ['@ui/glob', 'by-pattern', 'by-plugin', '@ui/listed', 'apart', 'linked'],
    ],
    [
      'a package finds a peer by a computed name, and what it never declared',
      'orm',
      ['driver', 'undeclared', '.made', 'deep'],
    ],
    ["a package shares the app's zod", 'zod', [true]],
    ['paths in tsconfig resolve', 'paths', ['word']],
    [
      'CommonJS in the project keeps its cycles and its lazy requires',
      'commonjs',
      [1, 1, 'absent', 2, 'word', 'apart', 'string'],
    ],
    ['a workspace package has its own version of a dependency', 'versions', ['one', 'two']],
    ['a stylesheet in a comment does not get a package compiled', 'commented', ['commented']],
    ['a route sees a main and a module as Node does', 'dual-api', ['default']],
  ])('%s', async (_, route, body) => {
    expect((await server.send(`GET /${route}`)).body, server.output).toEqual(body)
  })

  test.each([
    ["a workspace package and its dependencies use the app's React", 'hooks', 'ownnested'],
    ['packages that were written for a bundler render', 'styled', 'abc'],
    ['a page sees a main and a module as the browser does', 'dual', 'defaultnamed'],
    ['the default import of compiled CommonJS works as a tag', 'tags', '<b>tag</b><i>memo</i>named'],
    ['that import is the whole of its exports where it is no tag', 'whole', 'tag'],
  ])('%s', async (_, route, text) => {
    expect((await server.send(`GET /${route}`)).text, server.output).toContain(`<p>${text}</p>`)
  })

  if (mode === 'build') {
    test('an optional peer that the app does not depend on stays out, and so does a .env', () => {
      const has = (file: string) => fs.existsSync(path.join(app.home, 'alone/server/node_modules', file))
      expect(['driver', 'tool', 'linked/name', 'linked/.env'].map(has)).toEqual([true, false, true, false])
    })
  } else {
    test('a save to a required file is seen', async () => {
      app.write({ 'lib/old/ring.js': 'exports.seen = 9' })
      await vi.waitFor(async () => expect((await server.send('GET /commonjs')).body[1]).toBe(9), PATIENT)
    })
  }
})

test('scripts and tests load the same packages', async () => {
  const code = `import { createApp } from 'espalier/app'
    const app = await createApp({ config: { logging: { level: 'silent' } } })
    const texts = await Promise.all(PATHS.map(async (url) => (await app.request(url)).text()))
    await app.stop()`
  app.write({
    'script.ts': `${code.replace('PATHS', "['/styled', '/dual', '/versions']")}\nconsole.log(texts.join())`,
    'page.test.ts': `import { expect, test } from 'vitest'\n${code.replace('PATHS', "['/esm']")}
      test('page', () => expect(texts[0]).toContain('<p>a</p>'))`,
    'routes/esm.page.tsx': shows("import { a } from 'outer'", 'a'),
  })
  expect(await app.ok('espalier', ['run', 'script.ts'])).toMatch(/<p>abc<.*<p>defaultnamed<.*\["one","two"\]/s)
  expect(await app.ok('vitest', ['run'])).toContain('1 passed')
})

test("dist has each runtime's files, and the packages that only those import", async () => {
  const runtimes = ['bun', 'deno', 'module-sync']
  const other = fixture({
    ...packageOf(
      'portable',
      { type: 'module', exports: Object.fromEntries(runtimes.map((name) => [name, `./${name}.js`])) },
      Object.fromEntries(runtimes.map((name) => [`${name}.js`, `export { default } from 'for-${name}'`])),
    ),
    ...Object.assign({}, ...runtimes.map((name) => whole(`for-${name}`))),
    'routes/index.ts': gives('portable'),
  })
  const alone = await buildAlone(other)
  for (const name of runtimes) {
    const server = await other.listen(() => [`--conditions=${name}`, 'server/index.js'], {}, alone)
    expect((await server.send('GET /')).body).toEqual([`for-${name}`])
  }
})
