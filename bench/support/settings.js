import fs from 'node:fs'
import path from 'node:path'
import { parseArgs } from 'node:util'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    turns: { type: 'string', default: '3' },
    with: { type: 'string' },
    against: { type: 'string' },
    keep: { type: 'string' },
    check: { type: 'boolean', default: false },
  },
})

function count(name) {
  if (/^[1-9]\d*$/.test(values[name])) return Number(values[name])
  throw new Error(`--${name} is "${values[name]}". It must be a whole number above 0.`)
}

/** npm runs a script in bench/, wherever it was typed. */
const folder = (given) => given && path.resolve(process.env.INIT_CWD ?? '.', given)

/** The command line, which docs/performance.md describes. */
export const settings = {
  suites: positionals,
  rounds: count('rounds'),
  turns: count('turns'),
  with: values.with?.split(','),
  against: folder(values.against),
  keep: folder(values.keep),
  check: values.check,
}

if (settings.against && !['lib', 'node_modules'].every((name) => fs.existsSync(path.join(settings.against, name))))
  throw new Error(`--against needs a built checkout of Espalier. Run \`npm ci\` in ${settings.against}.`)
