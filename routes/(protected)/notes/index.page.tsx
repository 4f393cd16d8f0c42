import { createClient } from 'espalier/client'
import { href, navigate } from 'espalier/page'
import { useState, type MouseEvent } from 'react'
import type { PageProps } from './$index.page'
import { Folders } from './_lib/folders.tsx'
import { NoteCard } from './_lib/note-card.tsx'
import './_lib/notes.css'
import { SearchBox } from './_lib/search-box.tsx'

const SORTS = { newest: 'Newest', oldest: 'Oldest', title: 'By title' }

const client = createClient()

export default function Notes({ data }: PageProps) {
  const { sort, folder, search } = data
  const filter = { sort, folder: folder || undefined, search: search || undefined }
  const link = (change: Record<string, string>) => href('/notes', { query: { ...filter, ...change } })

  // A search keeps this state and brings new data, so a longer list counts only for the data that it grew from.
  const [longer, setLonger] = useState({ from: data, notes: data.notes, next: data.next })
  const { notes, next } = longer.from === data ? longer : data

  // Without JavaScript the link opens the next page. With it, the typed client fetches that page's data.
  async function showMore(event: MouseEvent, cursor: string) {
    event.preventDefault()
    const result = await client.get('/notes', { query: { ...filter, cursor } }).catch(() => undefined)
    if (!result?.ok || result.response.redirected) return navigate(link({ cursor }))
    setLonger({ from: data, notes: [...notes, ...result.data.notes], next: result.data.next })
  }

  return (
    <>
      <title>{folder || 'Your notes'}</title>
      <div className="bar">
        <h1>{folder || 'Your notes'}</h1>
        <a className="button" href={href('/notes/new')}>
          New note
        </a>
      </div>
      <div className="columns">
        <Folders counts={data.counts} current={folder} />
        <div className="results">
          <SearchBox search={search} sort={sort} folder={folder} />
          <nav className="tabs" aria-label="Sort" data-keep>
            {Object.entries(SORTS).map(([value, label]) => (
              <a key={value} href={link({ sort: value })} aria-current={value === sort}>
                {label}
              </a>
            ))}
            <span className="quiet" role="status">
              {search && `${notes.length}${next ? '+' : ''} found`}
            </span>
          </nav>
          {notes.length === 0 && (
            <p className="empty">
              {search ? `No note has “${search}”.` : 'Nothing here yet. Write a note, and it will show up here.'}
            </p>
          )}
          <ul className="notes">
            {notes.map((note) => (
              <NoteCard key={note.id} note={note} />
            ))}
          </ul>
          {next && (
            <a
              className="button plain more"
              href={link({ cursor: next })}
              onClick={(event) => void showMore(event, next)}
            >
              Show more
            </a>
          )}
        </div>
      </div>
    </>
  )
}
