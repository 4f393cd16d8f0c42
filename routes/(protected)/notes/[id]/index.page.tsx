import { Editor } from '../_lib/editor.tsx'
import type { PageProps } from './$index.page'

export default function EditNote({ data: note, form }: PageProps) {
  return (
    <>
      <title>{note.title}</title>
      <Editor heading="Edit note" note={note} form={form} />
      <details>
        <summary>Delete this note</summary>
        <form method="post" action={`/notes/${note.id}/delete`} className="row">
          <button className="danger">Delete for good</button>
          <span className="quiet">This cannot be undone.</span>
        </form>
      </details>
    </>
  )
}
