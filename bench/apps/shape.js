// The app that every contender implements. Each resource has five handlers.
const HANDLERS_PER_RESOURCE = 5
export const HANDLERS = 1000

export const VITE = 'node_modules/vite/bin/vite.js'

/** Serves a function named `fetch`. */
export const BUN_SERVE = "Bun.serve({ fetch, port: Number(process.env.PORT), hostname: '127.0.0.1' })"

export const ROWS = Array.from({ length: 100 }, (_, id) => ({
  id,
  name: `Tree ${id}`,
  height: (id * 37) % 11,
  isTied: id % 3 > 0,
}))

export const resources = (handlers) =>
  Array.from({ length: handlers / HANDLERS_PER_RESOURCE }, (_, index) => `r${index}`)

export const SCHEMA = 'z.object({ name: z.string().min(1), qty: z.number().int() })'

/** The requests that are measured. They go to a resource in the middle of the table. */
export function scenarios(handlers) {
  const name = resources(handlers).at(handlers / HANDLERS_PER_RESOURCE / 2)
  const post = { method: 'POST', headers: { 'content-type': 'application/json' } }
  return {
    'literal path': { path: `/api/${name}/list`, status: 200, answer: { name, list: true } },
    'two params': { path: `/api/${name}/42/items/abc`, status: 200, answer: { name, id: '42', item: 'abc' } },
    'three middleware': {
      path: `/guarded/${name}`,
      headers: { authorization: 'ada' },
      status: 200,
      answer: { name, user: 'ada', tenant: 'main' },
      answerHeaders: { 'x-served-by': 'bench', 'cache-control': 'private' },
      refused: { headers: {}, status: 401 },
    },
    'validated POST': {
      ...post,
      path: `/api/${name}/create`,
      body: '{"name":"pear","qty":3}',
      status: 200,
      answer: { name: 'pear', qty: 3 },
      refused: { body: '{"name":"","qty":0.5}', status: 400 },
    },
    404: { path: '/no/such/path', status: 404 },
  }
}
