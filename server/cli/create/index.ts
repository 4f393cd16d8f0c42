import fs from 'node:fs'
import path from 'node:path'
import { CommandError, type Outcome } from '../command.ts'
import { json, paint, printable, warn } from '../terminal.ts'
import { readFramework } from './framework.ts'
import { nextSteps } from './next-steps.ts'
import { packageJson } from './package-json.ts'
import { install, managerInUse } from './package-manager.ts'
import { choose } from './prompts.ts'
import { namedSource, packedSource } from './source.ts'
import { resolveTarget, writeApp } from './target.ts'
import { templateFiles } from './templates.ts'

interface CreateOptions {
  dir?: string
  template?: string
  from?: string
  installs: boolean
}

/** The status with which shells report Ctrl-C. */
const CANCELLED = 130

/** Makes a new app. Every question and every refusal comes before the first write. */
export async function create({ from, installs, ...given }: CreateOptions): Promise<Outcome> {
  if (from?.trim() === '') throw new CommandError('--from needs a tarball, a folder, a git URL or a version.')
  const cwd = userFolder()
  const chosen = await choose(given, cwd)
  if (!chosen) return { output: '', status: CANCELLED }

  const { dir, template } = chosen
  const target = resolveTarget(dir, cwd)
  const manager = managerInUse()
  const framework = readFramework()
  const source = from === undefined ? packedSource(framework) : namedSource(from, cwd, target)
  const pkg = packageJson(path.basename(path.resolve(cwd, dir)), template, framework.pkg, source.spec)
  const files = templateFiles(template, framework.files, { name: pkg.name, manager })
  writeApp(target, new Map([...files, ...source.files, ['package.json', Buffer.from(json(pkg))]]))
  console.log(`Created ${paint('bold', pkg.name)} in ${printable(target)} from the ${template} template.`)

  const failure = installs ? install(manager, target) : undefined
  const steps = nextSteps(target === cwd ? undefined : dir, manager, installs && !failure)
  if (!failure) return { output: `\nNext:\n${steps}`, status: 0 }
  warn(`\nThe install failed: ${failure}. The app's files are all in place. To try again:\n${steps}`)
  return { output: '', status: 1 }
}

/**
 * Where the user typed the command. A package manager runs a script in the package's root and leaves the
 * user's folder in INIT_CWD, which is stale in any process that the script has since started elsewhere.
 */
function userFolder(): string {
  const { INIT_CWD, npm_lifecycle_event: script } = process.env
  return fs.realpathSync(script === 'create-app' && INIT_CWD ? INIT_CWD : process.cwd())
}
