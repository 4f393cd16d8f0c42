import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { ask } from '../../support/client.ts'
import { memoryApp } from '../../support/memory.ts'

const publicDir = fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-public-'))
const modified = new Date('2020-02-02T02:02:02.500Z')
fs.writeFileSync(path.join(publicDir, 'a.bin'), '0123456789')
fs.utimesSync(path.join(publicDir, 'a.bin'), modified, modified)
afterAll(() => fs.rmSync(publicDir, { recursive: true }))

const [EARLIER, SAME] = ['Sat, 01 Feb 2020 00:00:00 GMT', modified.toUTCString()]

test.each([
  [{ 'if-match': '"old"' }, 412],
  [{ 'if-match': 'W/ETAG' }, 412],
  [{ 'if-match': '"old", ETAG', range: 'bytes=5-' }, 206],
  [{ 'if-match': '*', 'if-unmodified-since': EARLIER }, 200],
  [{ 'if-match': '"old"', 'if-none-match': 'ETAG' }, 412],
  [{ 'if-unmodified-since': EARLIER }, 412],
  [{ 'if-unmodified-since': 'Saturday, 01-Feb-20 00:00:00 GMT' }, 412],
  [{ 'if-unmodified-since': 'Sat Feb  1 00:00:00 2020' }, 412],
  [{ 'if-unmodified-since': SAME }, 200],
  [{ 'if-unmodified-since': '2001' }, 200],
  [{ 'if-modified-since': SAME }, 304],
  [{ 'if-modified-since': '2999' }, 200],
] as [Record<string, string>, number][])('a public file to %j is a %i', async (given, status) => {
  const app = await memoryApp({ 'public/a.bin': {} }, {}, { publicDir })
  const etag = (await ask(app, 'GET /a.bin')).headers.get('etag')!
  const headers = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, value.replace('ETAG', etag)]))
  expect((await ask(app, 'GET /a.bin', { headers })).status).toBe(status)
})
