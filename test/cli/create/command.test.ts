import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { extract } from 'tar'
import { describe, expect, test } from 'vitest'
import { REPO } from '../../support/fixture.ts'
import { create, filesIn, folder, FRAMEWORK, readJson, VENDORED } from './support.ts'

const QUICK = ['--template', 'minimal', '--no-install']

describe.each(['full', 'minimal'])('the %s template', (template) => {
  test('is a whole app, which names every package that it imports', async () => {
    const home = folder()
    const { status, stdout } = await create(home, ['my apps/Shop', '--template', template, '--no-install'])
    expect(status).toBe(0)
    expect(stdout).toContain('  cd "my apps/Shop"\n  npm install\n  npm run dev\n')

    const app = path.join(home, 'my apps/Shop')
    const files = filesIn(app)
    expect(files).toEqual(expect.arrayContaining(['.gitignore', 'tsconfig.json', 'routes/health.ts', VENDORED]))
    expect(fs.readFileSync(path.join(app, 'README.md'), 'utf8')).toMatch(/^# shop\n[^{]*$/)

    const pkg = readJson(app, 'package.json')
    const { espalier, ...ranges } = { ...pkg.dependencies, ...pkg.devDependencies }
    expect(pkg).toMatchObject({ name: 'shop', private: true, engines: FRAMEWORK.engines })
    expect(Object.keys(pkg.scripts)).toEqual(['dev', 'build', 'start', 'test', 'typecheck'])
    expect(espalier).toBe(`file:${VENDORED}`)
    expect(FRAMEWORK.devDependencies).toMatchObject(ranges)
    expect(['react' in ranges, 'kysely' in ranges]).toEqual([template === 'full', template === 'full'])

    const isMissing = (file: string, id: string) => {
      if (id.startsWith('/')) return !files.includes(`public${id}`)
      return id.startsWith('.')
        ? !id.startsWith('./$') && !files.includes(path.posix.join(file, '..', id.replace(/\?.*/, '')))
        : !isBuiltin(id) && !['espalier', ...Object.keys(ranges)].some((name) => `${id}/`.startsWith(`${name}/`))
    }
    const missing = files
      .filter((file) => /\.tsx?$/.test(file))
      .flatMap((file) =>
        [...fs.readFileSync(path.join(app, file), 'utf8').matchAll(/(?:\bfrom |\bimport[ (])'([^']+)'/g)]
          .filter(([, id]) => isMissing(file, id!))
          .map(([, id]) => `${file}: ${id}`),
      )
    expect(missing).toEqual([])
  })
})

test('the packed copy makes the same app again, and the default template is full', async () => {
  const home = folder()
  await create(home, ['--no-install', 'first/app'])
  extract({ file: path.join(home, 'first/app', VENDORED), cwd: home, sync: true })
  fs.symlinkSync(path.join(REPO, 'node_modules'), path.join(home, 'package/node_modules'), 'junction')
  await create(home, ['second/app', '--template=full', '--no-install'], {}, path.join(home, 'package'))

  const contents = (app: string) => filesIn(app).map((file) => [file, fs.readFileSync(path.join(app, file), 'base64')])
  expect(contents(path.join(home, 'second/app'))).toEqual(contents(path.join(home, 'first/app')))
  expect(readJson(home, 'package/package.json')).not.toHaveProperty('scripts')
  expect(readJson(home, 'package/package.json').devDependencies).not.toHaveProperty('espalier')
})

test('takes `.` when it holds only .git', async () => {
  const app = path.join(folder({ 'My Shop/.git/HEAD': 'mine' }), 'My Shop')
  const { status, stdout } = await create(app, ['.', ...QUICK])
  expect(status).toBe(0)
  expect(stdout).toContain('Next:\n  npm install')
  expect(readJson(app, 'package.json').name).toBe('my-shop')
  expect(fs.readFileSync(path.join(app, '.git/HEAD'), 'utf8')).toBe('mine')
})

test.each([
  [['taken'], 'not empty (it holds .env)'],
  [['file'], 'a file is in the way'],
  [['file/below/app'], 'a file is in the way'],
  [['new', '--template', 'minimul'], 'Did you mean minimal?'],
  [['new', '--template', 'constructor'], 'Choose full or minimal'],
  [['new', '--from', ''], '--from'],
  [['my', 'app'], 'app'],
  [[`new/${'x'.repeat(300)}`], 'too long'],
  [[], 'Name a folder'],
  [[''], 'Name a folder'],
])('refuses %j and writes nothing', async (args, message) => {
  const home = folder({ 'taken/.env': 'mine', file: 'mine' })
  const { status, output } = await create(home, [...args, '--no-install'])
  expect(status).toBe(1)
  expect(output).toContain(message)
  expect(fs.readdirSync(home, { recursive: true })).toHaveLength(3)
})

test('--from takes the place of the packed copy', async () => {
  const home = folder({ 'packs/e.tgz': '' })
  await create(home, ['apps/007', '--from', 'packs/e.tgz', ...QUICK])
  expect(readJson(home, 'apps/007/package.json').dependencies.espalier).toBe('file:../../packs/e.tgz')
  expect(fs.existsSync(path.join(home, 'apps/007/vendor'))).toBe(false)
})

test.each([
  ['create-app', 'user'],
  ['test', 'repository'],
])('under the script %s, a relative folder starts from the %s', async (script, start) => {
  const home = folder({ 'user/a': '', 'repository/a': '' })
  const env = { npm_lifecycle_event: script, INIT_CWD: path.join(home, 'user') }
  await create(path.join(home, 'repository'), ['shop', ...QUICK], env)
  expect(filesIn(home)).toContain(`${start}/shop/package.json`)
})

describe('installing', () => {
  /** A package manager that notes its arguments in the folder where it runs. */
  const standIn = (name: string, status: number) => ({
    PATH: folder({
      [name]: `#!/bin/sh\necho "$@" > ran-${name}\nexit ${status}\n`,
      [`${name}.cmd`]: `@echo %*> ran-${name}\r\n@exit /b ${status}\r\n`,
    }),
    npm_config_user_agent: `${name}/1.0.0 npm/? node/v22.12.0`,
  })

  test.each(['npm', 'pnpm', 'yarn', 'bun'])('uses %s when that is in use', async (name) => {
    const home = folder()
    const { status, stdout } = await create(home, ['a & b', '--template', 'minimal'], standIn(name, 0))
    expect(status).toBe(0)
    expect(fs.readFileSync(path.join(home, 'a & b', `ran-${name}`), 'utf8').trim()).toBe('install')
    expect(stdout).toContain(`  cd "a & b"\n  ${name} run dev\n`)
  })

  test.each([
    ['fails', () => standIn('pnpm', 3)],
    ['is missing', () => ({ ...standIn('pnpm', 0), PATH: folder() })],
  ])('keeps the app and says how to retry when the manager %s', async (_, env) => {
    const home = folder()
    const { status, output } = await create(home, ['shop', '--template', 'minimal'], env())
    expect(status).toBe(1)
    expect(output).toContain('To try again:\n  cd shop\n  pnpm install\n')
    expect(filesIn(home)).toContain('shop/routes/index.ts')
  })
})
