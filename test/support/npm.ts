import { Process } from './process.ts'

const QUIET = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
}

/** Runs a program to its end, and throws unless it succeeds. Gives its standard output. */
export async function run(cwd: string, command: string, args: string[]) {
  const { status, output, stdout } = await new Process(command, args, cwd, QUIET).finished()
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${output}`)
  return stdout
}

/** Through Node where npm has said where it is, since on Windows `npm` is a batch file. */
export function npm(cwd: string, ...args: string[]) {
  const cli = process.env.npm_execpath
  return cli?.endsWith('npm-cli.js') ? run(cwd, process.execPath, [cli, ...args]) : run(cwd, 'npm', args)
}
