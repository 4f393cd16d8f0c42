// The app that every contender implements. Each resource has five handlers.
export const HANDLERS_PER_RESOURCE = 5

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
      answerHeaders: { 'x-served-by': 'bench' },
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
