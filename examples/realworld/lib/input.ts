import { z } from 'zod'

const BLANK = "can't be blank"
const INVALID = 'is invalid'
const blankOrInvalid = { error: ({ input }: { input: unknown }) => ((input ?? '') === '' ? BLANK : INVALID) }

/** SQLite would cut a text short at a NUL. */
const text = (max: number) =>
  z
    .string(blankOrInvalid)
    .max(max, `is too long (maximum is ${max} characters)`)
    .refine((value) => !value.includes('\0'), INVALID)

const filled = (max: number) => text(max).regex(/\S/, { error: BLANK, abort: true })

/** An empty text clears the field, as `null` does. */
const clearable = (max: number) =>
  text(max)
    .nullable()
    .transform((value) => value || null)

const fields = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape, blankOrInvalid)

const email = filled(254).trim().pipe(z.email(INVALID))
const password = filled(1024)
const newPassword = password.min(8, 'is too short (minimum is 8 characters)')
// A username is a segment of a profile's URL, which cannot hold a slash or be only dots.
const username = filled(100)
  .trim()
  .refine((name) => !/[/\\]|^\.+$/.test(name), INVALID)

export const Credentials = fields({ user: fields({ email, password }) })
export const NewUser = fields({ user: fields({ username, email, password: newPassword }) })
export const UserChanges = fields({
  user: fields({ username, email, password: newPassword, bio: clearable(10_000), image: clearable(2048) })
    .partial()
    .refine((user) => Object.keys(user).length > 0, BLANK),
})

const article = fields({
  title: filled(255),
  description: filled(1000),
  body: filled(100_000),
  tagList: z.array(filled(100).trim(), INVALID).max(50, 'is too long (maximum is 50 tags)').optional(),
})

export const NewArticle = fields({ article })
export const ArticleChanges = fields({ article: article.partial() })
export const NewComment = fields({ comment: fields({ body: filled(10_000) }) })
export const CommentParams = z.object({ id: z.int(INVALID) })

export const Page = z.object({
  limit: z.int(INVALID).min(1).max(1000, 'is too large (maximum is 1000)').default(20),
  offset: z.int(INVALID).min(0).default(0),
})
export const Search = Page.extend({
  tag: z.string(INVALID).optional(),
  author: z.string(INVALID).optional(),
  favorited: z.string(INVALID).optional(),
})
