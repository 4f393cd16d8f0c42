import { pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core'

export const notes = pgTable('notes', {
  id: serial().primaryKey(),
  text: text().notNull(),
  expires: timestamp({ withTimezone: true }),
})
