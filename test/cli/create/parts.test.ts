import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { readFramework } from '../../../server/cli/create/framework.ts'
import { quotePath } from '../../../server/cli/create/next-steps.ts'
import { packageName } from '../../../server/cli/create/package-json.ts'
import { namedSource } from '../../../server/cli/create/source.ts'
import { pack } from '../../../server/cli/create/tarball.ts'
import { resolveTarget, writeApp } from '../../../server/cli/create/target.ts'
import { filesInTarball, folder, FRAMEWORK } from './support.ts'

test.each([
  ['Shop', 'shop'],
  ['My App (2)', 'my-app-2'],
  ['Café.v2_x', 'cafe.v2_x'],
  ['._hidden', 'hidden'],
  ['日本', 'app'],
  ['Espalier', 'espalier-app'],
  ['node_modules', 'node_modules-app'],
])('the folder %s gives the name %s', (name, expected) => {
  expect(packageName(name, ['espalier'])).toBe(expected)
})

test('any folder gives a valid name', () => {
  const names = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ minLength: 200, maxLength: 255 }))
  fc.assert(
    fc.property(names, (name) => /^[a-z0-9][a-z0-9._-]{0,213}$/.test(packageName(name, []))),
    { seed: 1 },
  )
})

test.each([
  ['../apps/café', 'linux', '../apps/café'],
  ["Sam's app", 'linux', `"Sam's app"`],
  ["$HOME's", 'linux', `'$HOME'\\''s'`],
  ['-x', 'linux', './-x'],
  ['C:\\apps\\shop', 'win32', 'C:\\apps\\shop'],
  ['C:\\my apps', 'win32', '"C:\\my apps"'],
  ['$x', 'win32', "'$x'"],
])('%s is quoted for %s', (dir, platform, expected) => {
  expect(quotePath(dir, platform)).toBe(expected)
})

test('--from is read from where the user is', () => {
  const cwd = folder({ 'e.tgz': '', 'clones/espalier/package.json': '' })
  const specOf = (from: string) => namedSource(from, cwd, path.join(cwd, 'app')).spec
  for (const from of ['e.tgz', './e.tgz', 'file:e.tgz', 'espalier@file:./e.tgz'])
    expect(specOf(from)).toBe('file:../e.tgz')
  expect(specOf('clones/espalier')).toBe('file:../clones/espalier')
  expect(specOf('link:clones/espalier')).toBe('link:../clones/espalier')
  expect(specOf(path.join(cwd, 'e.tgz'))).toBe(`file:${cwd.replaceAll(path.sep, '/')}/e.tgz`)
  expect(specOf('git+file:./clones/espalier#v1')).toBe(`git+${pathToFileURL(cwd).href}/clones/espalier#v1`)
  for (const from of ['^1.2.0', 'owner/repo#v1', 'git+file:///srv/e#main', 'https://example.com/e.tgz', 'file:~/e.tgz'])
    expect(specOf(from)).toBe(from)
})

test('a packed copy holds long and unusual names, and nothing private', () => {
  const kept = ['routes/.well-known/x.ts', 'routes/data/[id].ts', `routes/${'é'.repeat(80)}.ts`, 'config/test.yaml']
  const left = ['.env', 'config/.env', 'config/local.yaml', 'data/app.db', 'dist/x.js', 'public/.DS_Store', 'test/x.ts']
  const root = folder({
    ...Object.fromEntries([...kept, ...left].map((file) => [file, file])),
    'package.json': JSON.stringify(FRAMEWORK),
  })
  fs.writeFileSync(path.join(root, 'out.tgz'), pack(readFramework(root)))
  expect(filesInTarball(path.join(root, 'out.tgz'))).toEqual([...kept, 'package.json'].sort())
})

test('a link is followed to an empty folder, and refused where it leads nowhere', () => {
  const [cwd, empty] = [folder(), folder()]
  fs.symlinkSync(empty, path.join(cwd, 'link'), 'junction')
  expect(resolveTarget('link', cwd)).toBe(empty)
  fs.rmdirSync(empty)
  expect(() => resolveTarget('link', cwd)).toThrow('leads nowhere')
})

test('a folder without write permission is refused', () => {
  // File modes would stop neither root nor Windows.
  const access = vi.spyOn(fs, 'accessSync').mockImplementation(() => {
    throw Object.assign(new Error('denied'), { code: 'EACCES' })
  })
  onTestFinished(() => access.mockRestore())
  expect(() => resolveTarget('new/app', folder())).toThrow('no permission')
})

test('a file that appears after the check is not overwritten', () => {
  const target = folder({ 'README.md': 'mine' })
  expect(() => writeApp(target, new Map([['README.md', Buffer.from('new')]]))).toThrow('Could not write')
  expect(fs.readFileSync(path.join(target, 'README.md'), 'utf8')).toBe('mine')
})
