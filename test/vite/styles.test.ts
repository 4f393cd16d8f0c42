import fc from 'fast-check'
import { expect, test } from 'vitest'
import { groupsOf } from '../../server/vite/build/styles.ts'

test("however pages share stylesheets, a page's files hold exactly its own, in its order", () => {
  const sheets = ['/a.css', '/b.css', '/c.css', '/x/a.css', '/y/a.scss', '/a.2.css']
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.subarray(sheets), fc.shuffledSubarray(sheets)), { maxLength: 4 }), (pages) => {
      const groups = groupsOf(pages)
      const contentOf = (name: unknown) => [...groups.keys()].filter((id) => groups.get(id) === name)
      for (const page of pages) expect([...new Set(page.map((id) => groups.get(id)))].flatMap(contentOf)).toEqual(page)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('stylesheets that always go together share a file', () => {
  const groups = groupsOf([
    ['/reset.css', '/theme.css', '/a.css', '/b.css'],
    ['/reset.css', '/theme.css'],
  ])
  expect([...groups.values()]).toEqual(['reset', 'reset', 'a', 'a'])
})
