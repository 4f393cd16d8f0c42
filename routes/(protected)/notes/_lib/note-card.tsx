import type { z } from 'zod'
import type { Note } from '../../../_lib/schemas.ts'

// A fixed language and zone, so that the server and the browser render the same text.
const day = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' })

export function NoteCard({ note }: { note: z.output<typeof Note> }) {
  return (
    <li className="card">
      <h2 dir="auto">
        <a href={`/notes/${note.id}`}>{note.title}</a>
      </h2>
      <p className="excerpt" dir="auto">
        {note.text}
      </p>
      <p className="row quiet">
        <time dateTime={note.created_at}>{day.format(new Date(note.created_at))}</time>
        {note.folder && <a href={`/notes?folder=${encodeURIComponent(note.folder)}`}>{note.folder}</a>}
      </p>
    </li>
  )
}
