import { Piscina } from 'piscina'
import filename from '../../workers/add.mjs?path'

export async function GET() {
  const pool = new Piscina({ filename, maxThreads: 1 })
  try {
    return await pool.run({ a: 4, b: 6 })
  } finally {
    await pool.destroy()
  }
}
