import { z } from 'zod'

// Only the fields named here are sent, so a row's ids and hashes stay on the server.

const person = { username: z.string(), bio: z.string().nullable(), image: z.string().nullable() }
const times = { createdAt: z.iso.datetime(), updatedAt: z.iso.datetime() }

const profile = z.object({ ...person, following: z.boolean() })
const comment = z.object({ id: z.int(), body: z.string(), ...times, author: profile })
const preview = z.object({
  slug: z.string(),
  title: z.string(),
  description: z.string(),
  body: z.string().optional(),
  tagList: z.array(z.string()),
  ...times,
  favorited: z.boolean(),
  favoritesCount: z.int(),
  author: profile,
})

export const OneUser = z.object({ user: z.object({ ...person, email: z.string(), token: z.string() }) })
export const OneProfile = z.object({ profile })
export const OneArticle = z.object({ article: preview.extend({ body: z.string() }) })
export const ManyArticles = z.object({ articles: z.array(preview), articlesCount: z.int() })
export const OneComment = z.object({ comment })
export const ManyComments = z.object({ comments: z.array(comment) })
export const ManyTags = z.object({ tags: z.array(z.string()) })

/** What `routes/_error.ts` makes of every error. */
export const Errors = z.object({ errors: z.record(z.string(), z.array(z.string())) }).meta({ id: 'Errors' })
