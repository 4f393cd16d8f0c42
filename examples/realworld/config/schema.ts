import { z } from 'zod'

export default z.object({
  database: z.object({
    /** Relative to the working directory, or `:memory:`. */
    file: z.string().min(1).default('data/realworld.db'),
  }),
  session_days: z.number().positive().default(30),
  /** Whether an author is refused a title that another of their articles has. */
  unique_titles: z.boolean().default(true),
  /** Whether a list has each article's body, which older clients read. */
  list_bodies: z.boolean().default(true),
})
