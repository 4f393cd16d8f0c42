import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { REPO } from '../support/fixture.ts'

const RECIPES = fs.readdirSync(path.join(REPO, 'docs/recipes'))
const read = (...parts: string[]) => fs.readFileSync(path.join(REPO, ...parts), 'utf8')

// The ecosystem suite type-checks these files and runs them.
test.for(RECIPES)("the code in %s is that of the ecosystem suite's app", (recipe) => {
  const app = recipe === 'workspace.md' ? 'workspace' : 'apps/recipes'
  const samples = [...read('docs/recipes', recipe).matchAll(/^```(\w+)\n(.*?)\n(.*?)^```/gms)].filter(
    ([, language]) => language !== 'sh',
  )
  expect(samples).not.toEqual([])
  for (const [, , comment, code] of samples) {
    const file = /^(?:\/\/|\/\*|#) (\S+)/.exec(comment)?.[1]
    expect(file, `a sample starts with a comment that gives its file, not with: ${comment}`).toBeDefined()
    expect(code, file).toBe(read('test/ecosystem', app, file!))
  }
})

test.for(RECIPES)('the packages that %s installs are those of that app', (recipe) => {
  const { dependencies } = JSON.parse(read('test/ecosystem/apps/recipes/package.json'))
  const words = [...read('docs/recipes', recipe).matchAll(/npm install ([^`\n]+)/g)].flatMap(([, rest]) =>
    rest.split(' '),
  )
  const untested = words.filter((word) => {
    const [name, version] = word.split(/(?<!^)@/)
    return !word.startsWith('--') && !dependencies[name]?.startsWith(version ? `${version}.` : '')
  })
  expect(untested).toEqual([])
})
