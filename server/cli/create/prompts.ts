import os from 'node:os'
import { cancel, intro, isCancel, outro, select, text } from '@clack/prompts'
import { CommandError } from '../command.ts'
import { didYouMean } from '../suggest.ts'
import { printable } from '../terminal.ts'
import { resolveTarget } from './target.ts'
import { TEMPLATE_NAMES, TEMPLATES, type TemplateName } from './templates.ts'

interface Choices {
  dir: string
  template: TemplateName
}

const SUGGESTED_DIR = 'my-app'

/** Completes what the command line gave, by asking where there is a terminal. Gives undefined if the user cancels. */
export async function choose(given: { dir?: string; template?: string }, cwd: string): Promise<Choices | undefined> {
  const { dir } = given
  const template = given.template === undefined ? undefined : templateNamed(given.template)
  if (dir && template) return { dir, template }
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    if (!dir) throw new CommandError('Name a folder for the new app.\nFor example: espalier create my-app')
    return { dir, template: 'full' }
  }

  // A folder that will be refused is not worth a question.
  if (dir) resolveTarget(dir, cwd)
  // Ctrl-D ends the input without settling the prompt, which leaves the process with nothing to wait for.
  const ended = new AbortController()
  process.once('beforeExit', () => ended.abort())
  intro('A new Espalier app')
  const chosenDir = dir || (await askDir(cwd, ended.signal))
  const chosenTemplate = chosenDir && (template ?? (await askTemplate(ended.signal)))
  if (!chosenDir || !chosenTemplate) {
    cancel('Cancelled. Nothing was written.')
    return undefined
  }
  outro('Writing the app')
  return { dir: chosenDir, template: chosenTemplate }
}

function templateNamed(name: string): TemplateName {
  const found = TEMPLATE_NAMES.find((known) => known === name)
  if (found) return found
  const hint = didYouMean(name, TEMPLATE_NAMES)
  throw new CommandError(`There is no template "${printable(name)}".${hint}\nChoose ${TEMPLATE_NAMES.join(' or ')}.`)
}

async function askDir(cwd: string, signal: AbortSignal): Promise<string | undefined> {
  // No shell has seen the answer, so `~` is still to be expanded.
  const dirOf = (answer = ''): string => answer.trim().replace(/^~(?=$|[\\/])/, os.homedir) || SUGGESTED_DIR
  const answer = await text({
    message: 'Which folder should it go in?',
    placeholder: SUGGESTED_DIR,
    defaultValue: SUGGESTED_DIR,
    signal,
    validate(typed) {
      try {
        resolveTarget(dirOf(typed), cwd)
        return undefined
      } catch (error) {
        return (error as Error).message
      }
    },
  })
  return isCancel(answer) ? undefined : dirOf(answer)
}

async function askTemplate(signal: AbortSignal): Promise<TemplateName | undefined> {
  const options = TEMPLATE_NAMES.map((value) => ({ value, hint: TEMPLATES[value].hint }))
  const answer = await select({ message: 'Which template?', options, signal })
  return isCancel(answer) ? undefined : answer
}
