import { text } from 'node:stream/consumers'
import { expect } from 'vitest'
import { BASE } from './app.ts'
import { fresh, PATIENCE, redirectTo, serve, withQuery, type Rule } from './tab.ts'

export function forms(rule: Rule) {
  rule(
    'field errors keep the page, and success mounts it afresh',
    async (tab) => {
      await tab.open('/a/items/1')
      for (const id of ['#site', '#item']) await tab.click(id)
      await tab.type('#label', 'ab')
      await tab.click('#save')
      await tab.text('#errors').toBe('label')
      expect(await tab.texts('#item', '#label')).toEqual(['1', 'ab'])
      await tab.until('document.activeElement.id').toBe('label')
      await tab.read(`document.querySelector('#label').value += 'c'`)
      await tab.click('#save')
      await tab.text('#errors').toBe('')
      expect(await tab.texts('#site', '#item', '#label')).toEqual(['1', '0', ''])
      await tab.sees('POST /a/items/1', 'POST /a/items/1', 'saved abc', 'GET /a/items/1')
    },
    true,
  )

  rule(
    'a form is sent once while it is pending, and then reset unless it has data-keep',
    async (tab) => {
      await tab.open('/')
      for (const [attributes, left] of [
        ['', ''],
        ['data-keep', 'typed'],
      ]) {
        const hold = fresh()
        await tab.stage(
          `<form method="post" action="${BASE}/a/items/1?hold=${hold}" ${attributes}><input id="own" name="label"><button id="send">go</button></form>`,
        )
        await tab.type('#own', 'typed')
        await tab.click('#send')
        await tab.text('#pending').toBe(`POST ${BASE}/a/items/1?hold=${hold} typed`)
        await tab.click('#send')
        await tab.release(hold)
        await tab.text('#pending').toBe('')
        await tab.frames()
        expect(await tab.texts('#own')).toEqual([left])
        await tab.sees('POST /a/items/1', 'saved typed', 'GET /a/items/1')
      }
    },
    true,
  )

  rule(
    'a form sends the same bytes as the browser, whatever its fields are named',
    async (tab) => {
      const fields = `<textarea name="a\nb">x\ny ü+</textarea><input type="file" name="upload"><input name="off" disabled>
      ${['action', 'method', 'target', 'reset', 'closest'].map((name) => `<input type="hidden" name="${name}" value="1">`).join('')}<button name="op" value="no">no</button>`
      for (const enctype of ['application/x-www-form-urlencoded', 'multipart/form-data']) {
        const sent: string[][] = []
        await tab.open('/')
        for (const reload of [false, true]) {
          await tab.stage(`<form action="nowhere" data-reload="${reload}">${fields}</form>`)
          await tab.read(`{
          const form = document.querySelector('#stage form'), files = new DataTransfer()
          form.insertAdjacentHTML('beforeend', '<button name="op" value="yes" formmethod="POST" formaction="echo" formenctype="${enctype}">go</button>')
          files.items.add(new File(['1\\n2'], 'é.txt', { type: 'text/plain' }))
          form.upload.files = files.files
          form.lastChild.click()
        }`)
          const lines: string[] = []
          await expect.poll(async () => lines.push(...(await tab.journal())), PATIENCE).toBe(3)
          await tab
            .until(
              `[document.querySelector('h1').textContent, document.querySelector('#pending').textContent, !!window.isLive]`,
            )
            .toEqual(['Green', '', true])
          sent.push(lines)
        }
        expect(sent[0]).toEqual(['POST /echo', expect.stringContaining('yes'), 'GET /green'])
        expect(sent[1]).toEqual(['load POST /echo', sent[0][1], 'load GET /green'])
      }
    },
    true,
  )

  rule(
    'a search box keeps its focus and its text',
    async (tab) => {
      await tab.open('/a/items/1?old=1')
      await tab.stage('<form data-keep data-replace oninput="this.requestSubmit()"><input id="q" name="q"></form>')
      await tab.type('#q', 'a b')
      await tab.text('#where').toBe(`${BASE}/a/items/1?q=a+b`)
      expect(await tab.read('[document.activeElement.id, document.activeElement.value]')).toEqual(['q', 'a b'])
    },
    true,
  )

  rule('only a 307 or 308 sends a POST again, to another origin too', async (tab) => {
    await tab.open('/')
    await tab.post(redirectTo('green', '302'))
    await tab.sees('POST /answer', 'ran', 'GET /green')
    await tab.text('h1').toBe('Green')
    await tab.post(redirectTo('a/items/1', '307'), '<input type="hidden" name="label" value="twice">')
    await tab.sees('POST /answer', 'ran', 'POST /a/items/1', 'saved twice', 'GET /a/items/1')
    await tab.text('h1').toBe('Item 1')
    const other = await serve(
      (request, response) =>
        void text(request).then((body) =>
          response.setHeader('content-type', 'text/html').end(`<h1>${request.method} ${body}</h1>`),
        ),
    )
    await tab.post(redirectTo(other, '308'), '<input type="hidden" name="submit" value="1">')
    await tab.text('h1').toBe('POST submit=1')
  })

  rule(
    'an answer that is no page is shown from its bytes, and Back leaves it',
    async (tab) => {
      await tab.open('/')
      await tab.post(withQuery('/answer', { status: '204' }))
      await tab.sees('POST /answer', 'ran')
      await tab.text('#pending').toBe('')
      const path = withQuery('/answer', {
        body: '<h1>Thanks</h1><script>window.ran = 1</script>',
        'content-type': 'text/html',
      })
      await tab.post(path)
      await tab.text('h1').toBe('Thanks')
      expect([await tab.address(), await tab.read('window.ran')]).toEqual([path, 1])
      await tab.read('history.back()')
      await tab.text('h1').toBe('Front')
      await tab.sees('POST /answer', 'ran', 'load GET /')
    },
    true,
  )

  rule("an attachment is saved, from a page's GET too", async (tab) => {
    await tab.open('/')
    const path = withQuery('/answer', {
      body: '<h1>Report</h1>',
      'content-type': 'text/html',
      'content-disposition': `attachment; filename="x"; filename*=UTF-8''r%C3%A9.html`,
    })
    const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.follow(path)])
    expect([download.suggestedFilename(), await text(await download.createReadStream())]).toEqual([
      'ré.html',
      '<h1>Report</h1>',
    ])
    await tab.text('#pending').toBe('')
    expect(await tab.address()).toBe('/')
    await tab.sees('GET /answer', 'ran')
  })

  rule('a network failure leaves a form as typed and says so, and refresh() rejects', async (tab) => {
    const said: string[] = []
    await tab.open('/a/items/1')
    await tab.page
      .on('dialog', (dialog) => (said.push(dialog.message()), dialog.accept()))
      .route('**/items/1', (route) => route.abort())
    await tab.type('#label', 'mine')
    await tab.click('#save')
    await expect.poll(() => said, PATIENCE).toEqual([expect.stringContaining('try again')])
    expect(await tab.read('refresh().catch((error) => error.name)')).toBe('TypeError')
    await tab.text('#pending').toBe('')
    await tab.page.unrouteAll()
    await tab.click('#save')
    await tab.sees('POST /a/items/1', 'saved mine', 'GET /a/items/1')
  })
}
