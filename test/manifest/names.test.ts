import { describe, expect, test } from 'vitest'
import { manifestOf } from '../support/memory.ts'

const routes = (...names: string[]) => manifestOf(names.map((name) => `routes/${name}`))

describe('files to URLs', () => {
  test.each([
    ['index.ts', ['/']],
    ['users.mjs', ['/users']],
    ['users/index.post.ts', ['/users']],
    ['users/_slash.get.ts', ['/users/']],
    ['index/index.ts', ['/index']],
    ['get.ts', ['/get']],
    ['@[user].ts', ['/@[user]']],
    ['[slug].json.get.ts', ['/[slug].json']],
    ['[[lang]]/about.ts', ['/[lang]/about', '/about']],
    ['[[...rest]].ts', ['/', '/[...rest]']],
    ['[[a]]/[[b]].ts', ['/', '/[a]', '/[a]/[b]']],
    ['[...rest]/index.ts', ['/[...rest]']],
    ['(a)/(b)/index.ts', ['/']],
    ['(file).ts', ['/(file)']],
    ['%5Fmatrix/%23.ts', ['/_matrix/%23']],
    ['%5Bx%5D.ts', ['/%5Bx%5D']],
    ['100%.ts', ['/100%25']],
    ['cafe\u0301.ts', ['/café']],
    ['notes/[id].page.tsx', ['/notes/[id]']],
    ['middleware/index.ts', ['/middleware']],
  ])('%s serves %j', (name, paths) => {
    const { table, problems } = routes(name)
    expect(problems).toEqual([])
    expect(table.routes.map((entry) => entry.path)).toEqual(paths)
  })

  test('global middleware runs by name, with numbers by value, and helpers are left out', () => {
    const names = ['b.ts', '10.x.ts', 'a/index.ts', 'a/helper.ts', '2.x.ts', '_shared.ts', 'C.ts', 'a-b.ts']
    expect(manifestOf(names.map((name) => `middleware/${name}`)).table.middleware).toEqual(
      ['2.x.ts', '10.x.ts', 'a/index.ts', 'a-b.ts', 'b.ts', 'C.ts'].map((name) => `middleware/${name}`),
    )
  })

  test('a service is named after its file, in camel case', () => {
    const { services } = manifestOf([
      'services/user-store/index.ts',
      'services/user-store/sql.ts',
      'services/s3_client.ts',
    ]).table
    expect(services.map(({ name }) => name)).toEqual(['s3Client', 'userStore'])
  })

  test('a page and its data file are one route', () => {
    expect(routes('a.page.tsx', 'a.ts').table.routes).toMatchObject([
      { file: 'routes/a.ts', page: 'routes/a.page.tsx' },
    ])
  })
})

describe('refused trees', () => {
  test.each([
    [['a.ts', 'a/index.ts'], /same URL/],
    [['a.js', 'a.ts'], /same URL/],
    [['[a].ts', '[b].ts'], /same URL/],
    [['a.get.ts', 'a.ts'], /same URL/],
    [['(x)/a.get.ts', 'a.get.ts'], /same URL/],
    [['[[a]].ts', 'index.ts'], /same URL/],
    [['_slash.ts', 'index.ts'], /same URL/],
    [['%61.ts', 'a.ts'], /same URL/],
    [['cafe\u0301.ts', 'café.ts'], /same URL/],
    [['a.page.tsx', 'a/index.page.tsx'], /same URL/],
    [['(x)/a.ts', 'a.page.tsx'], /share a folder/],
    [['[id].page.tsx', '[slug].ts'], /share a folder/],
    [['a/_fallback.ts', 'a/_mount.ts'], /one _fallback or one _mount/],
    [['[a]/_fallback.ts', '[b]/_fallback.ts'], /one _fallback/],
    [['a/index.ts', 'a/_mount.ts'], /below a mount/],
    [['(x)/a/b/_fallback.ts', 'a/_mount.ts'], /below a mount/],
    [['_error.js', '_error.ts'], /only one/],
    [['[...a]/b.ts'], /must be last/],
    [['[...a]/_fallback.ts'], /must be last/],
    [['[[...a]]/_slash.ts'], /must be last/],
    [['x[...a].ts'], /whole segment/],
    [['[a.ts'], /brackets/],
    [['a]/b.ts'], /brackets/],
    [['[].ts'], /brackets/],
    [['[...].ts'], /brackets/],
    [['[[a].ts'], /brackets/],
    [['[a]-[b].ts'], /two params/],
    [['[a]/[...a].ts'], /twice/],
    [['[__proto__].ts'], /__proto__/],
    [['a#b.ts'], /"#"/],
    [['(a?)/b.ts'], /"\?"/],
    [['%2E%2E/a.ts'], /segment/],
    [['a/_middleware.ts'], /nothing to wrap/],
    [['_middlware.ts'], /must be one of/],
    [['_middleware.post.ts'], /no such suffix/],
    [['_fallback.get.ts'], /no such suffix/],
    [['+middleware.ts'], /named like a guard/],
    [['%5Fespalier/a.ts'], /belong to the framework/],
  ])('%j', (names, rule) => {
    expect(routes(...names).problems).toEqual([
      {
        files: names.map((name) => `routes/${name}`),
        rule: expect.stringMatching(rule),
        fix: expect.stringMatching(/\w/),
      },
    ])
  })

  test.each([
    ['admin', 'admin.ts', true],
    ['admin', 'admin.post.ts', true],
    ['admin', 'admin.page.tsx', true],
    ['admin', '[[lang]]/admin/y.ts', true],
    ['teams/[id]', 'teams/[team]/y.ts', true],
    ['teams/[id]', 'teams/[id].ts', true],
    ['(a)/admin', 'admin/_fallback.ts', true],
    ['(a)/admin', '(a)/admin.ts', true],
    ['(a)/admin', '(b)/admin.ts', false],
    ['admin', '(public)/admin/login.ts', false],
    ['admin', 'administrator.ts', false],
    ['teams/[id]', 'teams/new.ts', false],
    ['[[lang]]', 'health.ts', false],
    ['admin/(staff)', 'admin/y.ts', false],
  ])('beside the guarded folder %s, %s looks guarded: %s', (folder, name, refused) => {
    const { problems } = routes(`${folder}/_middleware.ts`, `${folder}/x/x.ts`, name)
    expect(problems.map(({ files }) => files)).toEqual(
      refused ? [[`routes/${name}`, `routes/${folder}/_middleware.ts`]] : [],
    )
  })

  test('a public file may shadow a param, but not a literal route', () => {
    expect(manifestOf(['routes/[name].ts', 'public/robots.txt']).problems).toEqual([])
    expect(manifestOf(['routes/(a)/robots.txt.ts', 'public/robots.txt']).problems).toMatchObject([
      { files: ['routes/(a)/robots.txt.ts', 'public/robots.txt'] },
    ])
  })

  test('two services cannot share a name', () => {
    expect(manifestOf(['services/user-store.ts', 'services/userStore/index.ts']).problems).toMatchObject([
      { rule: /userStore/ },
    ])
  })
})
