import fs from 'node:fs'
import { cac, type CAC } from 'cac'
import { CommandError, type Command, type Commands, type Flags } from './command.ts'
import { didYouMean } from './suggest.ts'

interface Call {
  command: Command
  args: string[]
  flags: Flags
}

/** Reads the command line. It gives undefined where that only asks for help or the version, which it prints. */
export async function parse(commands: Commands, argv: string[]): Promise<Call | undefined> {
  // `espalier help routes` is `espalier routes --help`.
  if (argv[0] === 'help') return parse(commands, [...argv.slice(1, 2), '--help'])
  const at = firstArgument(argv, ['--root'])
  const name = argv[at]
  if (name === undefined) return printGeneral(commands, argv).then(() => undefined)
  if (!Object.hasOwn(commands, name)) {
    const hint = didYouMean(name, Object.keys(commands))
    throw new CommandError(`There is no command "${name}".${hint}\nRun \`espalier --help\` to list them.`)
  }

  const { command } = await commands[name]!()
  const given = argv.toSpliced(at, 1)
  const names = Object.keys(command.flags).map(nameOf)
  const valued = Object.keys(command.flags).flatMap((flag) => (flag.includes('<') ? nameOf(flag) : []))
  const passed = command.passesOn ? given.splice(firstArgument(given, valued) + 1) : []
  checkFlags(given, [...names, '--help', '-h'], `espalier ${name}`)

  const cli = cac('espalier').help()
  declare(cli, name, command).action(() => {})
  try {
    cli.parse(['', '', name, ...given])
  } catch (error) {
    throw new CommandError(`${(error as Error).message}\nFor example: espalier ${command.examples[0]}`)
  }
  if (cli.options.help) return undefined

  const flags = Object.entries(cli.options).map(([key, value]) => [key, asTyped([value].flat().at(-1), given)])
  const args = cli.args.map((arg) => String(asTyped(arg, given)))
  return { command, args: [...args, ...passed], flags: Object.fromEntries(flags) as Flags }
}

async function printGeneral(commands: Commands, argv: string[]): Promise<void> {
  checkFlags(argv, ['--help', '-h', '--version', '-v'], 'espalier')
  const file = new URL('../../package.json', import.meta.url)
  const { version } = JSON.parse(fs.readFileSync(file, 'utf8')) as { version: string }
  if (argv.includes('--version') || argv.includes('-v')) return console.log(version)

  const cli = cac('espalier')
    .version(version)
    .help((sections) => [
      ...sections.filter(({ title }) => !title?.startsWith('For more')),
      { body: 'Run `espalier <command> --help` for its options.' },
    ])
  for (const [name, load] of Object.entries(commands)) {
    const { command } = await load()
    declare(cli, name, command)
    cli.example(`  $ espalier ${command.examples[0]}`)
  }
  cli.outputHelp()
}

function declare(cli: CAC, name: string, { args, summary, flags, examples }: Command): ReturnType<CAC['command']> {
  const declared = cli.command(args ? `${name} ${args}` : name, summary)
  for (const [flag, text] of Object.entries(flags)) declared.option(flag, text)
  for (const example of examples) declared.example(`  $ espalier ${example}`)
  return declared
}

function checkFlags(argv: string[], known: string[], where: string): void {
  const unknown = argv.find((arg) => arg.startsWith('-') && !known.includes(nameOf(arg)))
  if (unknown === undefined) return
  const hint = didYouMean(nameOf(unknown), known)
  throw new CommandError(`There is no option ${nameOf(unknown)}.${hint}\nRun \`${where} --help\` to list them.`)
}

function nameOf(flag: string): string {
  return flag.split(/[ =]/)[0]!
}

/** The index of the first word that is neither a flag nor a flag's value, or else the length. */
function firstArgument(argv: string[], valued: string[]): number {
  let index = 0
  while (argv[index]?.startsWith('-')) index += valued.includes(argv[index]!) ? 2 : 1
  return index
}

/** cac turns a folder named `007` into the number 7. */
function asTyped(value: unknown, argv: string[]): unknown {
  if (typeof value !== 'number') return value
  return argv.map((arg) => arg.replace(/^-[^=]*=/, '')).find((arg) => Number(arg) === value)
}
