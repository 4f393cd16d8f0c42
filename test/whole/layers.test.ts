import fs from 'node:fs'
import path from 'node:path'
import { globSync } from 'glob'
import { expect, test } from 'vitest'
import { REPO } from '../support/fixture.ts'

/** A folder imports only from rows below its own. `runtime` is the entry points at the top of that folder. */
const ROWS = [
  ['cli'],
  ['vite'],
  ['generate', 'inspect'],
  ['manifest'],
  ['runtime', 'client'],
  ['runtime/app'],
  ['runtime/transport'],
  ['runtime/routing'],
  ['runtime/pages', 'runtime/public', 'runtime/openapi', 'runtime/middleware'],
  ['runtime/handlers'],
  ['runtime/input'],
  ['runtime/types'],
  ['runtime/request'],
  ['runtime/config', 'runtime/services'],
  ['runtime/table', 'runtime/schema', 'runtime/log'],
  ['runtime/errors'],
  ['shared'],
]

const SERVER = path.join(REPO, 'server')
const sources = globSync('**/*.{ts,tsx}', { cwd: SERVER, posix: true }).map((file) => ({
  file,
  text: fs.readFileSync(path.join(SERVER, file), 'utf8'),
}))

const folderOf = (file: string) => /^runtime\/[^/]+(?=\/)|^[^/]+/.exec(file)![0]
const rowOf = (file: string) => ROWS.findIndex((row) => row.includes(folderOf(file)))
const importsOf = ({ file, text }: (typeof sources)[number]) =>
  [...text.matchAll(/^(.*?)(?:\bfrom |\bimport\(?\s?)'(\.\.?\/[^']+\.tsx?)'/gm)].map(([, before, target]) => ({
    target: path.posix.join(path.posix.dirname(file), target),
    isType: /^(?:import|export) type /.test(before),
  }))
const filesWith = (pattern: RegExp, within = '') =>
  sources.filter(({ file, text }) => file.startsWith(within) && pattern.test(text)).map(({ file }) => file)

test('every folder has a row, and imports only from rows below it, types included', () => {
  expect(sources.filter(({ file }) => rowOf(file) === -1).map(({ file }) => file)).toEqual([])
  const edges = sources.flatMap((source) => importsOf(source).map(({ target }) => [source.file, target]))
  expect(edges.length).toBeGreaterThan(500)
  expect(edges.filter(([from, to]) => folderOf(from) !== folderOf(to) && rowOf(to) <= rowOf(from))).toEqual([])
})

test("the browser's code takes only types from the runtime", () => {
  const browser = sources.filter(({ file }) => file.startsWith('client/'))
  const loaded = browser.flatMap(importsOf).filter(({ target, isType }) => target.startsWith('runtime/') && !isType)
  expect(loaded).toEqual([])
})

test('no module loads React, so an app without it can import every entry point', () => {
  expect(filesWith(/^(?:import|export) (?!type )(?:[^'"`]*from )?'react(?:-dom)?(?:\/\w+)?'/m)).toEqual([])
})

test("Node's request, response and socket appear in the transport alone", () => {
  const files = filesWith(/import [^']*\b(?:IncomingMessage|ServerResponse|Socket)\b[^']*'node:/, 'runtime/')
  expect(new Set(files.map(folderOf))).toEqual(new Set(['runtime/transport']))
})

test("zod's insides are read in one folder, and h3's in one file", () => {
  expect(new Set(filesWith(/\b_zod\b|\bdefinitionOf\b/).map(folderOf))).toEqual(new Set(['runtime/schema']))
  expect(filesWith(/Symbol\.for\('(?:h3|crossws)\./)).toEqual(['runtime/request/h3-private.ts'])
})
