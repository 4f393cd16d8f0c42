import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import Database from 'libsql'
import { expect, onTestFinished, test } from 'vitest'
import { conduit } from './conduit.ts'

test("after a write has timed out on another's lock, later ones are still saved", { timeout: 60_000 }, async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'realworld-'))
  // Windows does not remove a file that SQLite has yet to let go of.
  onTestFinished(() => fs.promises.rm(folder, { recursive: true }).catch(() => {}))
  const file = path.join(folder, 'realworld.db')
  const { signUp } = await conduit({ config: { database: { file }, logging: { level: 'silent' } } })
  const other = new Database(file)
  onTestFinished(() => void other.close())

  other.exec('begin immediate')
  await expect(signUp('refused')).rejects.toThrow('500')
  other.exec('commit')
  await signUp('saved')
  expect(other.prepare('select username from users').all()).toEqual([{ username: 'saved' }])
})
