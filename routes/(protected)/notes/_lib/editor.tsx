import type { FormState } from 'espalier'
import { Field } from '../../../_lib/field.tsx'
import { LIMITS } from '../../../_lib/limits.ts'

interface Props {
  heading: string
  note?: { title: string; text: string; folder: string }
  form: FormState | undefined
  /** Where Cancel leads. */
  cancel: string
}

export function Editor({ heading, note, form, cancel }: Props) {
  return (
    <form method="post" className="card">
      <h1>{heading}</h1>
      <Field form={form} name="title" label="Title" defaultValue={note?.title} maxLength={LIMITS.title} required />
      <Field form={form} name="text" label="Text" defaultValue={note?.text} maxLength={LIMITS.text} multiline />
      <Field
        form={form}
        name="folder"
        label="Folder"
        hint="Optional, such as garden/pears"
        defaultValue={note?.folder}
        maxLength={LIMITS.folder}
      />
      <div className="row">
        <button>Save</button>
        <a href={cancel}>Cancel</a>
      </div>
    </form>
  )
}
