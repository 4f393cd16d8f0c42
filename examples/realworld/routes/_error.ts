import { reply, type AppError } from 'espalier'
import { z } from 'zod'

const Details = z.object({ errors: z.array(z.object({ field: z.string(), message: z.string() })) })

/** `article.tagList.0` is `tagList`. */
const nameOf = (field: string) => field.split('.').findLast((part) => /^\D/.test(part)) ?? 'body'

/** Answers every error as `{ errors: { <field>: [<message>] } }`. */
export default (error: AppError) => {
  const problems = Details.safeParse(error.details).data?.errors ?? [{ field: 'body', message: error.message }]
  const errors: Record<string, string[]> = {}
  for (const { field, message } of problems) (errors[nameOf(field)] ??= []).push(message)

  if (error.status === 401) return reply(401, { errors }, { 'www-authenticate': 'Token' })
  if (error.status !== 400) return { errors }
  // The specification promises `body` in each 422, whichever field is wrong.
  errors.body ??= problems.map(({ field, message }) => `${nameOf(field)} ${message}`)
  return reply(422, { errors })
}
