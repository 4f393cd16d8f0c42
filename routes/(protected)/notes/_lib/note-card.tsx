import { href } from 'espalier/page'
import type { z } from 'zod'
import type { Note } from '../../../_lib/schemas.ts'

interface Props {
  note: z.output<typeof Note>
}

// A fixed language and zone, so that the server and the browser render the same text.
const day = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' })

export function NoteCard({ note }: Props) {
  return (
    <li className="card">
      <div className="heading">
        <h2 dir="auto">
          <a href={href('/notes/[id]', { params: { id: note.id } })}>{note.title}</a>
        </h2>
        <Pin note={note} />
      </div>
      <p className="excerpt" dir="auto">
        {note.text}
      </p>
      <Byline note={note} />
    </li>
  )
}

export function Byline({ note: { created_at, folder } }: Props) {
  return (
    <p className="row quiet">
      <time dateTime={created_at}>{day.format(new Date(created_at))}</time>
      {folder && <a href={href('/notes', { query: { folder } })}>{folder}</a>}
    </p>
  )
}

/** Its handler leads back to this page, where `data-keep` leaves the scroll and the focus as they are. */
export function Pin({ note: { id, title, pinned } }: Props) {
  return (
    <form method="post" action={href('/notes/[id]/pin', { params: { id } })} data-keep data-replace>
      <button className="pin" name="pinned" value={String(!pinned)} aria-pressed={pinned} aria-label={`Pin ${title}`}>
        <svg viewBox="0 0 24 24" aria-hidden>
          <path d="M8 3h8l-1 2v5l3 4v1H6v-1l3-4V5zM12 15v6" />
        </svg>
      </button>
    </form>
  )
}
