import { href } from 'espalier/page'
import { Editor } from '../_lib/editor.tsx'
import { Byline, Pin } from '../_lib/note-card.tsx'
import '../_lib/notes.css'
import type { PageProps } from './$index.page'

export default function ReadNote({ data: note, form }: PageProps) {
  const params = { id: note.id }
  return (
    <>
      <title>{note.title}</title>
      <a href={href('/notes')} className="back">
        All notes
      </a>
      <article className="card">
        <div className="heading">
          <h1 dir="auto">{note.title}</h1>
          <Pin note={note} />
        </div>
        <p className="text" dir="auto">
          {note.text}
        </p>
        <Byline note={note} />
      </article>
      <details className="edit" open={form !== undefined}>
        <summary className="button plain">Edit</summary>
        <Editor heading="Edit note" note={note} form={form} cancel={href('/notes/[id]', { params })} />
      </details>
      <details className="delete">
        <summary>Delete this note</summary>
        <form method="post" action={href('/notes/[id]/delete', { params })} className="row">
          <button className="danger">Delete for good</button>
          <span className="quiet">This cannot be undone.</span>
        </form>
      </details>
    </>
  )
}
