/** A tag may hold a comma. Some apps send theirs without quotes. */
const TAGS = /(?:W\/)?"[^"]*"|[^\s,]+/g

/** Whether an `If-None-Match` header is `*` or lists this tag, weak or strong. */
export function listsTag(header: string, etag: string): boolean {
  const wanted = withoutWeakness(etag)
  return header.match(TAGS)?.some((tag) => tag === '*' || withoutWeakness(tag) === wanted) ?? false
}

export function weakTag(etag: string): string {
  return `W/${withoutWeakness(etag)}`
}

function withoutWeakness(etag: string): string {
  return etag.startsWith('W/') ? etag.slice(2) : etag
}
