import { href } from 'espalier/page'
import type { PageProps } from './$new.page'
import { Editor } from './_lib/editor.tsx'

export default function NewNote({ form }: PageProps) {
  return (
    <>
      <title>New note</title>
      <Editor heading="New note" form={form} cancel={href('/notes')} />
    </>
  )
}
