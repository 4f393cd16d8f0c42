import { fork } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { CommandError } from '../command.ts'
import type { Failure, News } from './load.ts'

/** The build's folder and the app's, by the Vite config. */
export async function configuredBuild(): Promise<{ dist: string; root: string }> {
  const { resolveConfig } = await import('vite')
  const { enterApp, projectIn } = await import('../project.ts')
  enterApp()
  const config = await resolveConfig({ logLevel: 'silent' }, 'build', 'production', 'production')
  const { root } = projectIn(config).folders
  return { dist: path.resolve(root, config.build.outDir), root }
}

/** Loads a copy of the build in a process of its own, where nothing of the project can be found but `.env`. */
export async function checkBuild(dist: string, root: string): Promise<{ total: number; failures: Failure[] }> {
  if (!fs.existsSync(path.join(dist, 'server', 'modules.js')))
    throw new CommandError(`${dist} holds no build. Run \`vite build\` first.`)
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-check-')))
  try {
    fs.cpSync(dist, home, { recursive: true, mode: fs.constants.COPYFILE_EXCL })
    return await loadIn(home, root)
  } finally {
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 })
  }
}

async function loadIn(home: string, root: string): Promise<{ total: number; failures: Failure[] }> {
  // pnpm's commands set NODE_PATH, through which every installed package would be found.
  const { NODE_PATH: _, ...env } = process.env
  const child = fork(new URL('./load.js', import.meta.url), [root], { cwd: home, env, stdio: ['ignore', 2, 2, 'ipc'] })
  const failures: Failure[] = []
  let last = 'the server'
  let total: number | undefined
  let isStopped = false
  child.on('message', (message) => {
    const news = (message as { espalier?: News } | null)?.espalier
    if (news?.failed) failures.push(news.failed)
    last = news?.loading ?? last
    total ??= news?.total
  })
  // The copy is removed after a signal too.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (isStopped = child.kill('SIGKILL') || true))

  const [code, signal] = await once(child, 'close')
  if (isStopped) throw new CommandError('The check was stopped.')
  if (total === undefined) throw new CommandError(`The process ended (${code ?? signal}) while it loaded ${last}.`)
  return { total, failures: failures.toSorted((a, b) => a.file.localeCompare(b.file)) }
}
