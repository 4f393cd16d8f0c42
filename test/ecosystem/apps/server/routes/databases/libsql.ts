import { createClient } from '@libsql/client'

export async function GET() {
  const client = createClient({ url: ':memory:' })
  const { rows } = await client.execute({ sql: 'select ? as fruit', args: ['pear'] })
  client.close()
  return rows[0]
}
