import { AppError } from 'espalier'

// A cursor holds the id and the sorted value of a page's last note, after a star if that is pinned. Unlike an offset, it
// keeps its place while notes are added and deleted.

export function toCursor(id: string, value: string, pinned: boolean) {
  return Buffer.from(`${pinned ? '*' : ''}${id} ${value}`).toString('base64url')
}

export function fromCursor(cursor: string) {
  const text = Buffer.from(cursor, 'base64url').toString()
  const match = /^(\*?)([\da-f-]{36}) (.+)$/s.exec(text)
  if (!match || text.includes('\0')) throw AppError.badRequest('The cursor is not the `next` of an earlier page')
  return { pinned: match[1] === '*', id: match[2], value: match[3] }
}
