import type { Kysely } from 'kysely'

export async function up({ schema }: Kysely<unknown>) {
  // With a default, the notes that exist get a value, and a release that does not know the column can still write.
  await schema
    .alterTable('notes')
    .addColumn('pinned', 'boolean', (column) => column.notNull().defaultTo(false))
    .execute()
  await schema.createIndex('notes_by_pin').on('notes').columns(['user_id', 'pinned', 'created_at', 'id']).execute()
}
