import { describe, expect, test } from 'vitest'
import { InstalledApp } from './support/app.ts'
import { expectStyle, expectText, useBrowser } from './support/browser.ts'

const app = new InstalledApp('workspace/apps/web', 'workspace/apps/web')
const open = useBrowser()

test('the app type-checks', async () => {
  expect(await app.typecheck()).toBe('')
})

describe.each(['dev', 'dist'] as const)('%s', (mode) => {
  const { server } = app.serve(mode)

  test("a package's component has its styles, and uses the app's React in place of its own", async () => {
    const { page, problems } = await open(server().url)
    const button = page.getByRole('button')
    await expectStyle(button, 'color', 'rgb(47, 107, 58)')
    await button.click()
    await expectText(button, 'Pears 1')
    expect(problems).toEqual([])
  })

  test('the app and the package each get their own version of a dependency', async () => {
    expect((await server().send('GET /versions')).body).toEqual({ app: '4.18.1', ui: '4.17.21' })
  })

  test("a native add-on finds its library in pnpm's store", async () => {
    expect((await server().send('GET /dot.png')).text.slice(1, 4)).toBe('PNG')
  })
})
