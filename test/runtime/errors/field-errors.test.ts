import { expect, test } from 'vitest'
import { z } from 'zod'
import { AppError, route } from '../../../server/runtime/index.ts'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const taken = { field: 'name', message: 'Taken' }

test('field errors are sent as details.errors, beside the other details', () => {
  const error = AppError.conflict()
    .withDetails({ free: 'name2' })
    .withFieldErrors([taken, { ...taken, in: 'query' }])
  const errors = ['body', 'query'].map((source) => ({ in: source, ...taken }))
  expect(error.fieldErrors).toEqual(errors)
  expect(error.toJSON()).toEqual({
    status: 409,
    code: 'CONFLICT',
    message: 'Conflict',
    details: { free: 'name2', errors },
  })
})

test.each([[undefined], [null], ['text'], [[1]], [{ errors: 'text' }], [{ errors: [null, 'text', { field: 1 }] }]])(
  'the details %j hold none, and can be given some',
  (details) => {
    const error = AppError.badRequest().withDetails(details)
    expect(error.fieldErrors).toEqual([])
    expect(error.withFieldErrors([taken]).details).toEqual({ errors: [{ in: 'body', ...taken }] })
  },
)

test('an error handler reads those of failed validation', async () => {
  const app = await memoryApp({
    'routes/_error.ts': { default: (error: AppError) => error.fieldErrors },
    'routes/index.ts': { GET: route({ query: z.object({ page: z.int('No number') }) }, () => 1) },
  })
  expect((await ask(app, 'GET /')).body).toEqual([{ in: 'query', field: 'page', message: 'No number' }])
})
