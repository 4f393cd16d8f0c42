import { Hono } from 'hono'
import { setCookie } from 'hono/cookie'
import { etag } from 'hono/etag'

export default new Hono().use(etag()).post('/trees/:id', async (c) => {
  setCookie(c, 'seen', 'yes')
  return c.json({ id: c.req.param('id'), ...(await c.req.json()) }, 201)
})
