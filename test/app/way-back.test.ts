import { expect, test } from 'vitest'
import { app, newAccount, newUser, submit } from './support.ts'

const location = (response: Response) => response.headers.get('location')!

test('a deep link leads through signing in, or registering, and back', async () => {
  const link = '/notes?folder=garden%2Fpears&search=a+%26+b'
  const signIn = location(await app.request(link, { headers: { accept: 'text/html' } }))
  expect(signIn).toBe(`/sign-in?${new URLSearchParams({ next: link })}`)

  const { account, open } = await newUser()
  expect(location(await submit(signIn, account))).toBe(link)
  expect(location(await open(signIn))).toBe(link)

  const register = signIn.replace('/sign-in', '/register')
  expect(await (await app.request(signIn)).text()).toContain(`href="${register}"`)
  expect(location(await submit(register, newAccount()))).toBe(link)
})

test.each([
  '',
  'https://other.example/notes',
  '//other.example',
  '/\\other.example',
  '/\t/other.example',
  '/.//other.example',
  '/..%2Fother',
  'http://localhost//other.example',
  'http://localhost.other.example/',
  'http://localhost@other.example/',
  'http://[',
  'javascript:alert(1)',
])('next=%j leads to the notes instead', async (next) => {
  const { account } = await newUser()
  expect(location(await submit(`/sign-in?${new URLSearchParams({ next })}`, account))).toBe('/notes')
})
