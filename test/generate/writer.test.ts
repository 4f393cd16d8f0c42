import fs from 'node:fs'
import { expect, test } from 'vitest'
import { createSync } from '../../server/generate/index.ts'
import { Writer } from '../../server/generate/writer.ts'
import { resolveFolders } from '../../server/manifest/folders.ts'
import { fixture } from '../support/fixture.ts'

test('only what differs is written, and what is stale goes with its folder', () => {
  const app = fixture({ 'out/same.ts': 'a', 'out/types/old/stale.ts': 'a', 'out/types/changed.ts': 'a' })
  fs.utimesSync(app.path('out/same.ts'), 1, 1)
  new Writer(app.path('out')).write(
    new Map([
      ['same.ts', 'a'],
      ['types/changed.ts', 'b'],
    ]),
    true,
  )
  expect(fs.statSync(app.path('out/same.ts')).mtimeMs).toBe(1000)
  expect(app.read('out/types/changed.ts')).toBe('b')
  expect(fs.readdirSync(app.path('out/types'))).toEqual(['changed.ts'])
})

test('a folder that was deleted meanwhile is written again', () => {
  const app = fixture({})
  const writer = new Writer(app.path('out'))
  writer.write(new Map([['a.ts', 'a']]), true)
  app.remove('out')
  writer.write(new Map([['a.ts', 'a']]), true)
  expect(app.read('out/a.ts')).toBe('a')
})

test("a large app's types may wait for the next sync, and its router never does", () => {
  const app = fixture(Object.fromEntries(Array.from({ length: 201 }, (_, i) => [`routes/r${i}.ts`, ''])))
  const sync = createSync(resolveFolders(app.path('.')))
  const hasTypes = (name: string) => fs.existsSync(app.path(`.espalier/types/routes/$${name}.d.ts`))
  sync()
  app.write({ 'routes/new.ts': '' })
  app.remove('routes/r0.ts')
  const manifest = sync('modules')
  expect(app.read('.espalier/router.ts')).toContain('routes/new.ts')
  expect([hasTypes('new'), hasTypes('r1')]).toEqual([false, true])
  expect(sync()).toBe(manifest)
  expect([hasTypes('new'), hasTypes('r0')]).toEqual([true, false])
})
