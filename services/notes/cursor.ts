import { AppError } from 'espalier'

// A cursor holds the id and the sorted value of a page's last note. Unlike an offset, it keeps its place
// while notes are added and deleted.

export function toCursor(id: string, value: string) {
  return Buffer.from(`${id} ${value}`).toString('base64url')
}

export function fromCursor(cursor: string) {
  const text = Buffer.from(cursor, 'base64url').toString()
  const match = /^([\da-f-]{36}) (.+)$/s.exec(text)
  if (!match || text.includes('\0')) throw AppError.badRequest('The cursor is not the `next` of an earlier page')
  return { id: match[1], value: match[2] }
}
