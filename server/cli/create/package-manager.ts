import { spawnSync } from 'node:child_process'

export type Manager = 'npm' | 'pnpm' | 'yarn' | 'bun'

const MANAGERS: Manager[] = ['npm', 'pnpm', 'yarn', 'bun']

/** The one that started this process, or else npm. */
export function managerInUse(): Manager {
  return MANAGERS.find((name) => process.env.npm_config_user_agent?.startsWith(`${name}/`)) ?? 'npm'
}

/** Installs an app's dependencies, in the user's sight. Gives the reason if that fails. */
export function install(manager: Manager, cwd: string): string | undefined {
  console.log(`Installing its dependencies with ${manager}.`)
  // NODE_ENV=production would leave out Vite, and under CI Yarn refuses to write a first lockfile.
  const env = { ...process.env, NODE_ENV: undefined, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' }
  const options = { cwd, env, stdio: 'inherit' } as const
  // On Windows the managers are batch files, which only a shell runs. It gets no text of the user's.
  const { error, status, signal } =
    process.platform === 'win32'
      ? spawnSync(`${manager} install`, { ...options, shell: true })
      : spawnSync(manager, ['install'], options)
  if (error) return `${manager} could not be run (${error.message})`
  return status === 0 ? undefined : `${manager} ended with ${signal ?? `status ${status}`}`
}
