import type { Generated } from 'kysely'

/**
 * The tables as the migrations leave them. Ids are UUIDs and times are ISO 8601 in UTC.
 * Both are stored as text, which SQLite and PostgreSQL read and sort alike.
 */
export interface Tables {
  users: { id: string; email: string; password_hash: string; created_at: string }
  sessions: { token_hash: string; user_id: string; created_at: string; expires_at: string }
  notes: {
    id: string
    user_id: string
    title: string
    text: string
    folder: string
    pinned: Generated<boolean>
    created_at: string
    updated_at: string
  }
}
