import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { publint } from 'publint'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { filesInTarball, FRAMEWORK, readJson, removeFolder, tempFolder, VENDORED } from '../cli/create/support.ts'
import { freePort, REPO, Server } from '../support/fixture.ts'
import { npm, run } from '../support/npm.ts'

const home = tempFolder()
const clone = path.join(home, 'clone')
const tarball = path.join(home, `espalier-${FRAMEWORK.version}.tgz`)
const gitUrl = `git+${pathToFileURL(clone).href}`
const PRIVATE = ['.env', 'config/local.yaml', 'data/private.db', 'dist/private.js']

const git = (cwd: string, ...args: string[]) => run(cwd, 'git', args)

async function commitAll(dir: string) {
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false']
  await git(dir, 'init')
  await git(dir, 'add', '.')
  await git(dir, ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--no-verify', '-m', 'Start')
}

async function expectToServe(app: string) {
  await npm(app, 'run', 'build')
  for (const entry of ['node_modules/vite/bin/vite.js', 'dist/server/index.js']) {
    const server = new Server(await freePort(), [entry], app)
    onTestFinished(() => server.kill().then(() => {}))
    await server.ready()
    expect((await server.send('GET /')).status).toBe(200)
    expect((await server.send('GET /health')).body).toMatchObject({ status: 'UP' })
    await server.kill('SIGTERM')
  }
}

async function expectToWork(app: string) {
  await npm(app, 'run', 'typecheck')
  await npm(app, 'test')
  await expectToServe(app)
}

// A repository of the working tree, so that uncommitted changes count and nothing here is rebuilt or changed.
beforeAll(async () => {
  const listed = await git(REPO, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  for (const file of listed.split('\0').filter((file) => file && fs.existsSync(path.join(REPO, file))))
    fs.cpSync(path.join(REPO, file), path.join(clone, file))
  await commitAll(clone)
  await npm(clone, 'ci')

  for (const file of PRIVATE) {
    fs.mkdirSync(path.dirname(path.join(clone, file)), { recursive: true })
    fs.writeFileSync(path.join(clone, file), '# private\n')
  }
  await npm(clone, 'pack', '--pack-destination', home)
})

afterAll(() => removeFolder(home))

describe('a fresh clone', () => {
  test('serves its app in dev and built', () => expectToServe(clone))

  test('creates an app from where the user is, with the files that npm packs', async () => {
    await npm(path.join(clone, 'docs'), 'run', 'create-app', '--', '../../from-clone', '--no-install')
    expect(filesInTarball(path.join(home, 'from-clone', VENDORED))).toEqual(filesInTarball(tarball))
  })
})

describe('the tarball', () => {
  test('holds nothing private', () => {
    expect(filesInTarball(tarball).filter((file) => PRIVATE.includes(file))).toEqual([])
  })

  test('passes publint', async () => {
    const { messages } = await publint({ pack: { tarball: new Uint8Array(fs.readFileSync(tarball)).buffer } })
    expect(messages).toEqual([])
  })

  test.each(['full', 'minimal'])('once installed, creates a working %s app', async (template) => {
    const host = path.join(home, `host-${template}`)
    fs.mkdirSync(host)
    fs.writeFileSync(path.join(host, 'package.json'), '{}')
    await npm(host, 'install', tarball)
    await npm(host, 'exec', '--no', '--', 'espalier', 'create', `../my apps/${template}`, '--template', template)
    removeFolder(host)
    await expectToWork(path.join(home, 'my apps', template))
  })

  test('runs through npx, and makes an app whose clone installs and creates another', async () => {
    await npm(home, 'exec', '--yes', '--', `file:${path.basename(tarball)}`, 'create', 'first', '--template', 'minimal')
    await commitAll(path.join(home, 'first'))
    await git(home, 'clone', 'first', 'second')
    removeFolder(path.join(home, 'first'))

    const second = path.join(home, 'second')
    await npm(second, 'ci')
    await npm(second, 'exec', '--no', '--', 'espalier', 'create', '../third', '--no-install')
    expect(filesInTarball(path.join(home, 'third', VENDORED))).toEqual(filesInTarball(tarball))
  })
})

describe('a git URL', () => {
  test('runs through npx, and creates a working full app', async () => {
    await npm(home, 'exec', '--yes', '--', gitUrl, 'create', 'from-git')
    await expectToWork(path.join(home, 'from-git'))
  })

  test('serves as the dependency of a minimal app', async () => {
    const app = path.join(home, 'on-git')
    await npm(clone, 'run', 'create-app', '--', app, '--template', 'minimal', '--from', gitUrl)
    expect(readJson(app, 'package.json').dependencies.espalier).toBe(gitUrl)
    await expectToWork(app)
  })
})
