import path from 'node:path'
import type { AppSource } from '../table/source.ts'
import { parseDotenv } from './dotenv.ts'
import { ConfigError, type Findings } from './problems.ts'
import { readText } from './text-file.ts'

export type Variables = ReadonlyMap<string, string | undefined>

export interface Environment {
  name: string
  /** What `.env` says. */
  file: Variables
  /** What the process was given. */
  real: Variables
}

/** What the last load put into `process.env`. The next one takes it back, or it would pass for real variables. */
const filled = new Map<string, string>()

/** Names the environment and fills `process.env` from `.env`. It is synchronous, so no code sees the half-way state. */
export function enterEnvironment(source: AppSource, chosen: unknown, findings: Findings): Environment {
  const { env } = process
  for (const [name, value] of filled) if (env[name] === value) delete env[name]
  filled.clear()

  const real = new Map(Object.entries(env))
  const nameWith = (file: Variables): string => {
    const isBuild = source.mode === 'build'
    // Vite sets NODE_ENV to `development` where it is unset, which must not hide what `.env` says.
    const nodeEnv = !isBuild && env.NODE_ENV === 'development' ? undefined : env.NODE_ENV
    const names = [chosen, env.APP_ENVIRONMENT, file.get('APP_ENVIRONMENT'), nodeEnv, file.get('NODE_ENV')]
    const given = names.map((name) => (typeof name === 'string' ? name.trim() : '')).find(Boolean)
    return given ?? (isBuild ? 'production' : 'development')
  }

  const text = nameWith(new Map()) === 'test' ? '' : readText(path.join(source.envDir, '.env'), '.env')
  const file = parseDotenv(text ?? '', findings)
  const name = nameWith(file)
  if (name === 'test') file.clear()
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(name)) {
    throw new ConfigError(
      'The environment (APP_ENVIRONMENT, else NODE_ENV) names a config file, so it may hold only letters, digits, "_", "-" and ".", and must not start with the last two.',
    )
  }

  for (const [key, value] of file) {
    if (Object.hasOwn(env, key)) continue
    env[key] = value
    filled.set(key, value)
  }
  if (source.mode === 'build' && !env.NODE_ENV) filled.set('NODE_ENV', (env.NODE_ENV = 'production'))
  return { name, file, real }
}
