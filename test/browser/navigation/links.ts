import { expect } from 'vitest'
import { BASE } from './app.ts'
import { fresh, redirectTo, serve, type Rule } from './tab.ts'

export const LOOK = `((h1) => h1 && [h1.textContent, getComputedStyle(h1).color, getComputedStyle(h1).wordSpacing].join(' '))(document.querySelector('h1'))`
export const HEAD = `[...document.querySelectorAll('title, meta[name=description]')].map((e) => e.content ?? e.text).sort().join()`

export function links(rule: Rule) {
  rule(
    'a link, Back and Forward each make one request, and a layout stays until its own param changes',
    async (tab) => {
      await tab.open('/a/items/1')
      const [serial] = await tab.texts('#serial')
      for (const id of ['#site', '#shelf', '#item']) await tab.click(id)
      await tab.follow('/a/items/2?x=1', 'Item 2')
      expect(await tab.texts('#site', '#shelf', '#item', '#serial', '#where')).toEqual([
        '1',
        '1',
        '0',
        `${+serial + 1}`,
        `${BASE}/a/items/2?x=1`,
      ])
      await tab.until(HEAD).toBe('About 2,Item 2')
      await tab.follow('/b/items', 'Items')
      expect(await tab.texts('#site', '#shelf')).toEqual(['1', '0'])
      await tab.until(HEAD).toBe('All of it,Shelf b')
      await tab.read('history.back()')
      await tab.text('h1').toBe('Item 2')
      await tab.read('history.forward()')
      await tab.text('h1').toBe('Items')
      await tab.sees('GET /a/items/2', 'GET /b/items', 'GET /a/items/2', 'GET /b/items')
      expect(
        await tab.read(
          'JSON.stringify([localStorage, sessionStorage, history.state, navigation.currentEntry.getState()])',
        ),
      ).toBe('[{},{},null,null]')
    },
    true,
  )

  rule(
    "every frame has its own page's styles, in that page's order",
    async (tab) => {
      await tab.open('/')
      await tab.read(`window.seen = new Set(); (function look() { seen.add(${LOOK}); requestAnimationFrame(look) })()`)
      for (const name of ['Green', 'Blue', 'Green', 'Front', 'Blue']) {
        await tab.follow(name === 'Front' ? '/' : `/${name.toLowerCase()}`, name)
        await tab.frames()
      }
      expect(await tab.read('[...seen]')).toEqual([
        'Front rgb(1, 1, 1) 0px',
        'Green rgb(0, 99, 0) 3px',
        'Blue rgb(0, 0, 99) 3px',
      ])
    },
    true,
  )

  rule('a page whose layouts render no <html> gets the plain document', async (tab) => {
    await tab.open('/green')
    await tab.follow('/bare', 'Bare')
    expect(
      await tab.read(`[document.documentElement.lang, !!document.querySelector('meta[name=viewport]'), ${LOOK}]`),
    ).toEqual(['', true, 'Bare rgb(0, 0, 0) 0px'])
    await tab.follow('/blue', 'Blue')
    expect(await tab.read(`[document.documentElement.lang, ${HEAD}]`)).toEqual(['en', 'All of it,Shop'])
    await tab.sees('GET /bare', 'GET /blue')
  })

  rule(
    'scroll and focus are as on a load',
    async (tab) => {
      await tab.open('/a/items/1')
      await tab.read('scrollTo(0, 700)')
      await tab.frames()
      await tab.follow('/a/items/2', 'Item 2')
      await tab.until('[scrollY, document.activeElement.localName]').toEqual([0, 'body'])
      await tab.follow('/a/items/3#foot', 'Item 3')
      await tab.until(`Math.abs(document.querySelector(':target').getBoundingClientRect().top) < 2`).toBe(true)
      await tab.follow('/login', 'Login')
      await tab.until('[document.activeElement.id, scrollY > 3000]').toEqual(['name', true])
      await tab.read('history.go(-3)')
      await tab.text('h1').toBe('Item 1')
      await tab.until('Math.round(scrollY)').toBe(700)
    },
    true,
  )

  rule(
    'Back and Forward restore the scroll exactly, whatever moves it while they wait',
    async (tab) => {
      await tab.open('/a/items/1')
      await tab.read('scrollTo(0, 700)')
      await tab.follow('/login', 'Login')
      await tab.until('!navigation.transition && scrollY > 3000').toBe(true)
      await tab.frames()
      await tab.read('scrollTo(0, 2000)')
      await tab.page.evaluate(() => {
        navigation.addEventListener('currententrychange', () => scrollBy(0, 50))
        // As a component does that measures itself. The two pages start at different heights.
        new MutationObserver(() => document.body.offsetTop).observe(document.body, { childList: true, subtree: true })
      })
      for (const [step, heading, top] of [
        ['back', 'Item 1', 700],
        ['forward', 'Login', 2000],
        ['back', 'Item 1', 700],
      ]) {
        await tab.probe({ delays: [100] })
        await tab.read(`history.${step}()`)
        await tab.text('h1').toBe(heading)
        await tab.until('navigation.transition').toBe(null)
        await tab.frames()
        expect(await tab.read('Math.round(scrollY)')).toBe(top)
      }
    },
    true,
  )

  rule('the title is announced, with or without ariaNotify', async (tab) => {
    await tab.open('/')
    await tab.read('void (document.ariaNotify = (text) => (window.said = text))')
    await tab.follow('/a/items/1')
    await tab.until('window.said').toBe('Item 1')
    await tab.read('document.ariaNotify = undefined')
    await tab.follow('/a/items/2')
    await tab.text('[aria-live]').toBe('Item 2')
  })

  rule(
    'fallback and error pages show in place, and deferred data streams through compress()',
    async (tab) => {
      const until = fresh()
      await tab.open('/')
      await tab.follow('/no/such', 'Nothing here')
      await tab.follow('/a/items/locked', 'Failed 403')
      await tab.follow(`/later?until=${until}`, 'Later')
      await tab.text('#later').toBe('soon')
      await tab.release(until)
      await tab.text('#later').toBe('here')
      await tab.follow('/later?fail=1')
      await tab.text('[role=alert]').toBe('Sold out')
      await tab.read('history.go(-2)')
      await tab.text('h1').toBe('Failed 403')
      await tab.sees('GET /no/such', 'GET /a/items/locked', 'GET /later', 'GET /later', 'GET /a/items/locked')
    },
    true,
  )

  rule(
    'redirects keep their cookies and the fragment, as one entry',
    async (tab) => {
      await tab.open('/')
      const length = await tab.read<number>('history.length')
      await tab.follow(
        `${redirectTo(BASE + redirectTo('a/items/4'), '301', { 'set-cookie': 'via=hop' })}#foot`,
        'Item 4',
      )
      expect([await tab.address(), await tab.texts('#cookie'), await tab.read('history.length')]).toEqual([
        '/a/items/4#foot',
        ['hop'],
        length + 1,
      ])
      await tab.sees('GET /answer', 'ran', 'GET /answer', 'ran', 'GET /a/items/4')
    },
    true,
  )

  rule(
    'a document that is still streaming can be left, and goes on where a navigation comes to nothing',
    async (tab) => {
      for (const leaves of [false, true]) {
        const until = fresh()
        await tab.page.goto(`${tab.origin}${BASE}/later?until=${until}`, { waitUntil: 'commit' })
        await tab.until('window.isLive').toBe(true)
        await tab.journal()
        await tab.follow(leaves ? '/green' : '/answer?status=204', leaves ? 'Green' : 'Later')
        await tab.sees(...(leaves ? ['GET /green'] : ['GET /answer', 'ran']))
        await tab.release(until)
        await tab.until('document.readyState').toBe('complete')
        await tab.text('main').toBe(leaves ? 'Green' : 'Laterhere')
      }
      await tab.read('history.back()')
      await tab.text('#later').toBe('here')
    },
  )

  rule('a redirect leaves the app by a load, and never for another scheme', async (tab) => {
    const other = await serve((request, response) =>
      response.setHeader('content-type', 'text/html').end(`<h1>${request.headers['sec-fetch-mode']}</h1>`),
    )
    await tab.open('/')
    await tab.follow(redirectTo('javascript:void(window.ran=1)'))
    await tab.sees('GET /answer', 'ran')
    await tab.text('#pending').toBe('')
    expect(
      await tab.read(`navigate('javascript:1').catch((error) => [error instanceof TypeError, !!window.ran])`),
    ).toEqual([true, false])
    await tab.follow(redirectTo(other), 'navigate')
  })

  rule(
    'the newest navigation wins, and refresh() waits its turn',
    async (tab) => {
      const [first, second] = [fresh(), fresh()]
      await tab.open('/')
      await tab.follow(`/green?hold=${first}`)
      await tab.text('#pending').toBe(`GET ${BASE}/green?hold=${first}`)
      await tab.sees('GET /green')
      await tab.follow(`/blue?hold=${second}`)
      await tab.read('void (window.refreshed = refresh())')
      await tab.release(first)
      await tab.release(second)
      await tab.read('refreshed')
      expect(await tab.texts('h1', '#pending')).toEqual(['Blue', ''])
      await tab.sees('GET /blue', 'GET /blue')
      await tab.read('history.back()')
      await tab.text('h1').toBe('Front')
    },
    true,
  )

  rule(
    'what is no hydrated page is a load, decided before its handler',
    async (tab) => {
      for (const [path, ...ran] of [['/api', 'ran'], ['/plain', 'ran'], ['/terms.txt']]) {
        await tab.open('/')
        await tab.follow(path)
        await tab.sees(`GET ${path}`, `load GET ${path}`, ...ran)
        await tab.until('[location.pathname, document.readyState]').toEqual([BASE + path, 'complete'])
      }
    },
    true,
  )

  rule("fragments, the app's own entries, other windows and URLs outside the base are the browser's", async (tab) => {
    await tab.open('/a/items/1')
    await tab.click('#item')
    await tab.follow('#foot')
    await tab.read(`history.pushState(null, '', '?tab=2'); history.go(-2)`)
    await tab.until('location.search + location.hash').toBe('')
    await tab.follow('/green', undefined, 'onclick="return false"')
    await tab.read(`addEventListener('submit', (event) => event.preventDefault())`)
    await tab.post('/echo')
    await Promise.all([tab.page.context().waitForEvent('page'), tab.follow('/terms.txt', undefined, 'target="_blank"')])
    await tab.sees('load GET /terms.txt')
    await tab.stage(`<a href="${BASE}/terms.txt?2">go</a>`)
    await tab.page.click('#stage a', { modifiers: ['ControlOrMeta'] })
    await tab.sees('load GET /terms.txt')
    await Promise.all([tab.page.waitForEvent('download'), tab.follow('/green', undefined, 'download')])
    expect([await tab.address(), await tab.texts('#item')]).toEqual(['/a/items/1', ['1']])
    await tab.journal()
    await tab.follow(`${tab.origin}${BASE}ping`)
    await tab.sees('load GET ping')
  })

  rule('data-replace, data-keep and data-reload are inherited, and "false" turns them off', async (tab) => {
    await tab.open('/a/items/1')
    const length = await tab.read<number>(
      `Object.assign(document.querySelector('nav').dataset, { replace: '', keep: '', reload: '' }), history.length`,
    )
    await tab.click('#item')
    await tab.read('scrollTo(0, 500)')
    await tab.follow('/a/items/2', 'Item 2', 'data-reload="false"')
    await tab.frames()
    expect([
      await tab.texts('#item'),
      await tab.read('[history.length, scrollY, document.activeElement.localName]'),
    ]).toEqual([['1'], [length, 500, 'a']])
    await tab.follow('/a/items/3', 'Item 3', 'data-reload="false" data-keep="false" data-replace="false"')
    expect([await tab.texts('#item'), await tab.read('history.length')]).toEqual([['0'], length + 1])
    await tab.follow('/green', 'Green')
    await tab.sees('GET /a/items/2', 'GET /a/items/3', 'load GET /green')
  })

  rule('what is prefetched is used once, within 10 s, and dropped by refresh()', async (tab) => {
    await tab.open('/')
    await tab.stage(
      `<a id="none" href="blue">a</a><span data-prefetch><a id="one" href="green">b</a><a id="api" href="api">c</a></span>`,
    )
    const fire = (id: string, type: string) => tab.page.dispatchEvent(id, type)
    for (const [id, type] of [
      ['#none', 'pointerover'],
      ['#one', 'pointerover'],
      ['#one', 'focusin'],
    ])
      await fire(id, type)
    await tab.sees('GET /green')
    await fire('#api', 'touchstart')
    await tab.sees('GET /api')
    expect(await tab.read(LOOK)).toBe('Front rgb(1, 1, 1) 0px')
    await tab.read(
      `navigate('green').then(() => navigate('blue')).then(() => navigate('green')).then(() => navigate('.'))`,
    )
    await tab.sees('GET /blue', 'GET /green', 'GET /')
    for (const [spoil, ...lines] of [
      ['refresh()', 'GET /'],
      ['void (Date.now = ((now) => () => now() + 10_001)(Date.now))'],
    ]) {
      await fire('#one', 'focusin')
      await tab.sees('GET /green')
      await tab.read(spoil)
      await tab.read(`navigate('green').then(() => navigate('.'))`)
      await tab.sees(...lines, 'GET /green', 'GET /')
    }
  })

  rule('a page that throws, or whose script is missing, is loaded once', async (tab) => {
    await tab.open('/')
    await tab.follow('/throws', 'Failed 500')
    await tab.sees('GET /throws', 'load GET /throws')
    await tab.open('/')
    await tab.page.route(/\.(?:js|tsx)/, (route) => route.abort())
    await tab.follow('/lonely', 'Lonely')
    await tab.sees('GET /lonely', 'load GET /lonely')
  })

  rule(
    "behind cache(), a navigation is a hit with its layout's data, and no cache shows one form for another",
    async (tab) => {
      const path = `/kept?${fresh()}`
      const visit = async () => (
        await tab.read(`navigate('${BASE}/').then(() => navigate('${BASE}${path}'))`),
        tab.texts('h1', '#serial')
      )
      await tab.open('/')
      const first = await visit()
      expect(await visit()).toEqual(first)
      const runs = Number(first[0].split(' ')[1])
      expect(
        await tab.read(`fetch(location, { headers: { accept: 'application/json' } }).then((r) => r.json())`),
      ).toEqual({ runs: runs + 1 })
      await tab.page.goto(`${tab.origin}${BASE}/terms.txt`)
      await tab.page.goBack()
      await tab.open(path)
      await tab.text('h1').toBe(`Kept ${runs + 2}`)
      await tab.click('#site')
      expect([await visit(), await tab.texts('#site')]).toEqual([first, ['1']])
    },
  )

  rule('a browser without the Navigation API loads documents', async (tab) => {
    await tab.page.addInitScript('delete window.navigation; delete window.NavigateEvent')
    await tab.open('/')
    await tab.follow('/a/items/1', 'Item 1')
    await tab.until('window.isLive').toBe(true)
    await tab.type('#label', 'old')
    await tab.read('window.isLive = false')
    await tab.click('#save')
    await tab.sees('load GET /a/items/1', 'load POST /a/items/1', 'saved old', 'load GET /a/items/1')
    await tab.until('window.isLive').toBe(true)
  })
}
