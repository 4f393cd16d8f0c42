import { z } from 'zod'
import { LIMITS } from './limits.ts'

/** Any text that a database can hold: PostgreSQL refuses NUL, and UTF-8 has no form for half of a surrogate pair. */
const upTo = (max: number, start = z.string()) =>
  start
    .max(max, `Use at most ${max} characters`)
    .refine((text) => !text.includes('\0') && !/\p{Surrogate}/u.test(text), 'This has a character that cannot be saved')

const email = z.string().trim().toLowerCase().max(LIMITS.email).check(z.email('Enter an email address'))
const password = upTo(LIMITS.password)

export const Credentials = z.object({ email, password: password.min(1, 'Enter your password') })
export const Registration = z.object({
  email,
  password: password.min(LIMITS.minPassword, `Use at least ${LIMITS.minPassword} characters`),
})

const title = upTo(LIMITS.title, z.string().trim()).min(1, 'Enter a title')
const text = upTo(LIMITS.text)

/** Empty, or names with slashes between them. A URL could not carry `.` or `..` as a name. */
export const Folder = upTo(LIMITS.folder, z.string().trim()).refine(
  (path) => path === '' || path.split('/').every((name) => !/^\.{0,2}$|\\/.test(name)),
  'Use names with a slash between them, such as garden/pears',
)

export const NoteId = z.object({ id: z.uuid() })
const Content = z.object({ title, text: text.default(''), folder: Folder.default('') })
export const NewNote = Content.extend({ pinned: z.boolean().default(false) })
export const NoteChanges = z.object({ title, text, folder: Folder, pinned: z.boolean() }).partial()

/** A browser counts a line break as one character, and sends it as two. */
const typedText = z.string().overwrite((typed) => typed.replaceAll('\r\n', '\n'))
export const NoteForm = Content.extend({ text: upTo(LIMITS.text, typedText).default('') })

export const Paging = z.object({
  sort: z.enum(['newest', 'oldest', 'title']).default('newest'),
  limit: z.int().min(1).max(100).default(20),
  cursor: z.string().max(2000).optional(),
})
export const Search = upTo(LIMITS.search, z.string().trim())
export const Listing = Paging.extend({ search: Search.optional(), pinned_first: z.boolean().default(false) })

export const User = z.object({ id: z.uuid(), email: z.email() }).meta({ id: 'User' })
export const Note = z
  .object({
    id: z.uuid(),
    title: z.string(),
    text: z.string(),
    folder: z.string(),
    pinned: z.boolean(),
    created_at: z.iso.datetime(),
    updated_at: z.iso.datetime(),
  })
  .meta({ id: 'Note' })
export const NotePage = z.object({ notes: z.array(Note), next: z.string().nullable() })
