import type { Page } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { PATIENT } from '../support/sources.ts'
import { InstalledApp } from './support/app.ts'
import { expectStyle, expectText, useBrowser } from './support/browser.ts'

const app = new InstalledApp('apps/pages')
const open = useBrowser()

async function counts(page: Page) {
  await page.getByRole('button', { name: 'Clicked 0' }).click()
  await expectText(page.getByRole('button'), 'Clicked 1')
}

async function countsInColour(page: Page) {
  await expectStyle(page.getByRole('button'), 'color', 'rgb(1, 2, 3)')
  await counts(page)
}

const fetches = (page: Page) => expectText(page.getByRole('status'), 'pear')

async function opens(page: Page) {
  await page.getByRole('button', { name: 'Open' }).click()
  await page.getByText('Name a fruit').waitFor()
}

/** For each page: what the server's HTML has, and what to try in the browser. */
const PAGES: Record<string, [string, (page: Page) => Promise<void>]> = {
  mui: ['#010203', countsInColour],
  emotion: ['color:#010203', countsInColour],
  'styled-components': ['Clicked', countsInColour],
  mantine: ['mantine-Button-root', countsInColour],
  antd: ['ant-btn', countsInColour],
  sass: [
    'Clicked',
    async (page) => {
      await countsInColour(page)
      expect(await page.evaluate("document.fonts.load('16px Inter').then((faces) => faces.length)")).toBe(1)
    },
  ],
  zustand: ['Clicked', counts],
  redux: ['Clicked', counts],
  i18next: ['Clicked 0', counts],
  lucide: ['lucide-apple', counts],
  markdown: ['<em>0</em>', counts],
  motion: [
    'Clicked',
    async (page) => {
      await counts(page)
      await expectStyle(page.getByRole('button'), 'transform', 'matrix(1, 0, 0, 1, 10, 0)')
    },
  ],
  'react-query': ['<output>', fetches],
  swr: ['<output>', fetches],
  axios: ['<output>', fetches],
  'react-hook-form': ['name="fruit"', opens],
  radix: ['aria-haspopup="dialog"', opens],
  toastify: ['Toastify', opens],
  datepicker: [
    '07/01/2020',
    async (page) => {
      await page.getByRole('textbox').click()
      await expectStyle(page.locator('.react-datepicker__day--selected'), 'background-color', 'rgb(33, 107, 165)')
    },
  ],
  select: [
    'role="combobox"',
    async (page) => {
      await page.getByRole('combobox').press('ArrowDown')
      await page.getByRole('option', { name: 'Pear' }).click()
      expect(await page.locator('[name=fruit]').inputValue()).toBe('pear')
    },
  ],
  slick: [
    'slick-slider',
    async (page) => {
      await page.getByRole('button', { name: 'Next' }).click()
      await expectText(page.locator('.slick-current'), 'Pear')
    },
  ],
  countup: ['<span', (page) => expectText(page.getByRole('status'), '30')],
  recharts: [
    'recharts-wrapper',
    (page) => expect.poll(() => page.locator('.recharts-bar-rectangle').count(), PATIENT).toBe(2),
  ],
}

test('the app type-checks', async () => {
  expect(await app.typecheck()).toBe('')
})

describe.each(['dev', 'dist'] as const)('%s', (mode) => {
  const { server } = app.serve(mode)

  test.for(Object.entries(PAGES))('%s', async ([name, [html, use]]) => {
    const { send, url } = server()
    expect((await send(`GET /${name}`)).text).toContain(html)
    const { page, problems } = await open(`${url}/${name}`)
    await use(page)
    expect(problems).toEqual([])
  })
})
