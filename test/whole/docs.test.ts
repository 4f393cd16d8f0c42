import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { fixture, REPO } from '../support/fixture.ts'

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(REPO, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
/** Their samples need other packages, so the ecosystem suite type-checks them. */
const RECIPES = fs.readdirSync(path.join(REPO, 'docs/recipes')).map((name) => `docs/recipes/${name}`)
const read = (page: string) => fs.readFileSync(path.join(REPO, page), 'utf8')
const prose = (page: string) => read(page).replace(/^```.*?^```/gms, '')

/** A sample starts with a comment that gives its file. Those of one page make one app. */
const samplesOf = (page: string) =>
  [...read(page).matchAll(/^```tsx?\n(.*?)^```/gms)].map(([, code]) => [/^\/\/ (\S+\.tsx?)\n/.exec(code)?.[1], code])

test.for(PAGES.filter((page) => samplesOf(page).length > 0))('the samples of %s type-check', async (page) => {
  const files = samplesOf(page).map(([file]) => file)
  expect(files, 'each sample names a file of its own').toEqual([...new Set(files)].filter(Boolean))
  const app = fixture({ 'routes/.keep': '', ...Object.fromEntries(samplesOf(page)) })
  expect(await app.run('espalier', ['sync'])).toMatchObject({ status: 0 })
  expect(await app.run('tsc', ['--noEmit'])).toMatchObject({ status: 0, output: '' })
})

describe('links', () => {
  const anchorsOf = (page: string) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )

  test.for([...PAGES, ...RECIPES])('those of %s lead somewhere', (page) => {
    const broken = [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page
      return !fs.existsSync(path.join(REPO, target)) || (anchor && !anchorsOf(target).includes(anchor))
    })
    expect(broken.map(([link]) => link)).toEqual([])
  })

  test('the README lists every page', () => {
    expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([])
  })
})
