import { createClient } from 'espalier/client'
import { useState, type MouseEvent } from 'react'
import type { PageProps } from './$index.page'
import { NoteCard } from './_lib/note-card.tsx'

const SORTS = { newest: 'Newest', oldest: 'Oldest', title: 'By title' }

const client = createClient()

export default function Notes({ data }: PageProps) {
  const { sort, folder } = data
  const [{ notes, next }, setList] = useState({ notes: data.notes, next: data.next })
  const link = (query: Record<string, string>) =>
    `/notes?${new URLSearchParams({ sort, ...(folder && { folder }), ...query })}`

  // Without JavaScript the link opens the next page. With it, the typed client fetches that page's data.
  async function showMore(event: MouseEvent, cursor: string) {
    event.preventDefault()
    const result = await client.get('/notes', { query: { sort, folder, cursor } }).catch(() => undefined)
    if (!result?.ok || result.response.redirected) return location.assign(link({ cursor }))
    setList({ notes: [...notes, ...result.data.notes], next: result.data.next })
  }

  return (
    <>
      <title>{folder || 'Your notes'}</title>
      <div className="bar">
        <h1>{folder || 'Your notes'}</h1>
        <a className="button" href="/notes/new">
          New note
        </a>
      </div>
      <nav className="tabs" aria-label="Sort and filter">
        {Object.entries(SORTS).map(([value, label]) => (
          <a key={value} href={link({ sort: value })} aria-current={value === sort}>
            {label}
          </a>
        ))}
        {folder && <a href="/notes">All folders</a>}
      </nav>
      {notes.length === 0 && <p className="empty">Nothing here yet. Write a note, and it will show up here.</p>}
      <ul className="notes">
        {notes.map((note) => (
          <NoteCard key={note.id} note={note} />
        ))}
      </ul>
      {next && (
        <a className="button plain more" href={link({ cursor: next })} onClick={(event) => void showMore(event, next)}>
          Show more
        </a>
      )}
    </>
  )
}
