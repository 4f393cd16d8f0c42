import { reply, type AppError, type AppEvent } from 'espalier'

/** `article.tagList.0` is `tagList`. */
const nameOf = (field: string) => field.split('.').findLast((part) => /^\D/.test(part)) ?? 'body'

/** Of the errors that name no field, a 401 is from `bearerAuth()`. */
function problemsOf({ fieldErrors, status, message }: AppError, { req }: AppEvent) {
  if (fieldErrors.length > 0) return fieldErrors
  if (status !== 401) return [{ field: 'body', message }]
  return [{ field: 'token', message: req.headers.get('authorization') ? 'is invalid' : 'is missing' }]
}

/** Answers every error as `{ errors: { <field>: [<message>] } }`. */
export default (error: AppError, event: AppEvent) => {
  const problems = problemsOf(error, event)
  const errors: Record<string, string[]> = {}
  for (const { field, message } of problems) (errors[nameOf(field)] ??= []).push(message)

  // Every 401 needs a challenge, also that of a wrong password.
  if (error.status === 401 && !errors.token) return reply(401, { errors }, { 'www-authenticate': 'Token realm="api"' })
  if (error.status !== 400) return { errors }
  // The specification promises `body` in each 422, whichever field is wrong.
  errors.body ??= problems.map(({ field, message }) => `${nameOf(field)} ${message}`)
  return reply(422, { errors })
}
