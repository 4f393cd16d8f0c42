import fs from 'node:fs'
import { expect, test } from 'vitest'
import { resolveFolders } from '../../server/manifest/folders.ts'
import { scan } from '../../server/manifest/index.ts'
import { fixture } from '../support/fixture.ts'

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']))

test('only code that is meant to load is listed, whatever the path of the project', () => {
  const skipped = [
    'a.test.ts',
    'a.spec.tsx',
    'a.d.ts',
    'a.d.mts',
    'a.cjs',
    'a.ts~',
    '.a.ts',
    '.git/a.ts',
    '_lib/_x.ts',
    '_x.css',
  ]
  const app = fixture(
    empty(
      ...[...skipped, 'a.ts', '.well-known/b.ts'].map((name) => `routes/${name}`),
      'public/.env',
      'public/_a/b.txt',
    ),
    "it's (a) [b] {c,d}",
  )
  const { table, problems } = scan(resolveFolders(app.dir))
  expect(problems).toEqual([])
  expect(table.routes.map(({ path }) => path)).toEqual(['/.well-known/b', '/a'])
  expect(table.publicFiles).toEqual(['_a/b.txt'])
})

test('symlinks are followed, and a dangling guard stays listed', () => {
  const app = fixture(empty('shared/x.ts', 'tree/a.ts'))
  fs.symlinkSync(app.path('tree'), app.path('routes'), 'junction')
  for (const name of ['one', 'two']) fs.symlinkSync(app.path('shared'), app.path(`tree/${name}`), 'junction')
  fs.symlinkSync(app.path('gone.ts'), app.path('tree/_middleware.ts'))
  const { table } = scan(resolveFolders(app.dir))
  expect(table.routes.map(({ file }) => file)).toEqual(['routes/a.ts', 'routes/one/x.ts', 'routes/two/x.ts'])
  expect(table.scopes).toEqual({ routes: { middleware: 'routes/_middleware.ts' } })
})

test('symlink cycles and folders named like special files are refused', () => {
  const app = fixture(empty('routes/a/x.ts', 'routes/b/x.ts', 'routes/_middleware/index.ts'))
  fs.symlinkSync(app.dir, app.path('routes/up'), 'junction')
  fs.symlinkSync(app.path('routes/b'), app.path('routes/a/to-b'), 'junction')
  fs.symlinkSync(app.path('routes/a'), app.path('routes/b/to-a'), 'junction')
  fs.symlinkSync(app.path('routes/self'), app.path('routes/self'))
  expect(scan(resolveFolders(app.dir)).problems.flatMap(({ files }) => files)).toEqual([
    'routes/_middleware/',
    'routes/a/to-b/to-a',
    'routes/b/to-a/to-b',
    'routes/self',
    'routes/up',
  ])
})

test.each([
  ['middleware', 'middleware/'],
  ['middleware/auth', 'middleware/auth'],
])('a link at %s that leads nowhere is refused, not skipped', (link, named) => {
  const app = fixture(empty('routes/a.ts', ...(link === 'middleware' ? [] : ['middleware/log.ts'])))
  fs.symlinkSync(app.path('gone'), app.path(link), 'junction')
  expect(scan(resolveFolders(app.dir)).problems).toMatchObject([{ files: [named], rule: /leads nowhere/ }])
})

test('options move each folder, and a wrong one is named', () => {
  const app = fixture(empty('src/http/a.ts', 'src/s/db.ts', 'src/hooks.mjs'))
  const { table } = scan(
    resolveFolders(app.dir, { routes: './src/http/', services: app.path('src/s'), lifecycle: 'src/hooks.mjs' }),
  )
  expect(table).toMatchObject({
    routes: [{ file: 'src/http/a.ts' }],
    services: [{ file: 'src/s/db.ts' }],
    lifecycle: 'src/hooks.mjs',
  })
  expect(scan(resolveFolders(app.dir)).problems).toMatchObject([{ files: ['routes/'] }])
  expect(() => resolveFolders(app.dir, { public: '.' })).toThrow('"public"')
})
