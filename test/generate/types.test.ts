import { expect, test } from 'vitest'
import { generate } from '../../server/generate/index.ts'
import { manifestOf } from '../support/memory.ts'
import { typedApp, typeErrors } from '../support/types.ts'

const FILES = [
  'middleware/log/index.ts',
  'routes/_error.page.tsx',
  'routes/_error.ts',
  'routes/_fallback.page.tsx',
  'routes/_layout.tsx',
  'routes/a/[[id]].page.tsx',
  'routes/a/[[id]].post.ts',
  'routes/a/_middleware.ts',
  'routes/a/_slash.ts',
  'routes/old/_mount.mjs',
]

test('every file in the routes and middleware folders has its types', () => {
  const names = [...generate(manifestOf(FILES)).keys()].filter((name) => name.includes('$'))
  expect(new Set(names)).toEqual(new Set(FILES.map((file) => `types/${file.replace(/([^/]+)\.\w+$/, '$$$1.d.ts')}`)))
})

test("a new route changes no other file's types", () => {
  const [before, after] = [generate(manifestOf(FILES)), generate(manifestOf([...FILES, 'routes/a/new.ts']))]
  const changed = [...after.keys()].filter((name) => name.startsWith('types/') && after.get(name) !== before.get(name))
  expect(changed).toEqual(['types/_client.d.ts', 'types/routes/a/$new.d.ts'])
})

test('the generated files are valid, whatever the names hold', async () => {
  const app = typedApp({
    "services/it's a $db.ts": 'export default 1',
    "middleware/it's.ts": 'export default () => {}',
    "routes/(it's)/%22 %5C %0A ${x}/[a'b]/_middleware.ts": 'export default () => {}',
    "routes/(it's)/%22 %5C %0A ${x}/[a'b]/_error.ts": 'export default () => {}',
    "routes/(it's)/%22 %5C %0A ${x}/[a'b]/[[1]].ts": 'export const GET = () => 1',
    "routes/(it's)/%22 %5C %0A ${x}/[a'b]/[[1]].page.tsx": 'export default () => null',
    'routes/[[a]]/[[b]]/index.get.ts': 'export default () => 1',
    'routes/[[a]]/[[b]]/index.put.ts': 'export default () => 1',
    'tsconfig.json': JSON.stringify({ extends: 'espalier/tsconfig.json', include: ['.espalier/types/**/*'] }),
  })
  const errors = await typeErrors(app, ['--skipLibCheck', 'false'])
  expect(errors.split('\n').filter((line) => line.startsWith('.espalier'))).toEqual([])
})

test('a folder above the app has its types inside .espalier', async () => {
  const rootDirs = ['.', '.espalier/types', '..', '.espalier/types/_outside']
  const app = typedApp(
    {
      '../http/_middleware.ts': `import { middleware } from './$_middleware'
        export default middleware((_, next) => next({ a: 1 }))`,
      '../http/[id].ts': `import { route } from './$[id]'
        export const GET = route((e) => [is<string>()(e.params.id), is<number>()(e.locals.a)])`,
      'tsconfig.json': JSON.stringify({ extends: 'espalier/tsconfig.json', compilerOptions: { rootDirs } }),
    },
    { routes: '../http' },
  )
  expect(await typeErrors(app)).toBe('')
})
