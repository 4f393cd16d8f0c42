import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { cleanEnv, REPO } from '../../support/fixture.ts'
import { folder, readJson } from './support.ts'

const AS_TERMINAL = 'data:text/javascript,process.stdin.isTTY=process.stdout.isTTY=true;process.stdin.setRawMode=()=>{}'
const [ENTER, DOWN, CTRL_C, CTRL_D] = ['\r', '\u001b[B', '\u0003', '\u0004']

/** Runs the command on pipes that pass for a terminal, and types each answer once its text has been shown. */
async function converse(cwd: string, args: string[], turns: [shown: string, typed: string][]) {
  const argv = ['--import', AS_TERMINAL, path.join(REPO, 'bin/espalier.js'), 'create', '--no-install', ...args]
  const child = spawn(process.execPath, argv, { cwd, env: cleanEnv() })
  onTestFinished(() => void child.kill())
  const closed = once(child, 'close')
  let output = ''
  child.stdout.setEncoding('utf8').on('data', (text) => (output += stripVTControlCharacters(text)))
  for (const [shown, typed] of turns) {
    await expect.poll(() => output, { timeout: 30_000 }).toContain(shown)
    child.stdin.write(typed)
  }
  child.stdin.end()
  return (await closed)[0]
}

test('asks for the folder until it can be used, then for the template', async () => {
  const home = folder({ 'shop/mine': '' })
  const status = await converse(
    home,
    [],
    [
      ['Which folder', `shop${ENTER}`],
      ['not empty', `2${ENTER}`],
      ['Which template', DOWN + ENTER],
    ],
  )
  expect(status).toBe(0)
  expect(readJson(home, 'shop2/package.json').dependencies).not.toHaveProperty('react')
})

test.each([
  ['Which folder', CTRL_C, []],
  ['Which template', CTRL_C, ['shop']],
  ['Which folder', CTRL_D, []],
])('leaving "%s" with %j writes nothing', async (question, key, args) => {
  const home = folder()
  expect(await converse(home, args, [[question, key]])).toBe(130)
  expect(fs.readdirSync(home)).toEqual([])
})
