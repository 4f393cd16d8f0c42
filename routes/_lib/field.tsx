import type { FormState } from 'espalier'
import type { InputHTMLAttributes } from 'react'

interface Props extends Omit<InputHTMLAttributes<HTMLElement>, 'form'> {
  name: string
  label: string
  hint?: string
  multiline?: boolean
  /** The page's `form` prop, which is set after a failed submission. */
  form: FormState | undefined
}

/** A labelled input that keeps what was typed and shows its error. The first wrong one gets the focus. */
export function Field({ name, label, hint, multiline, form, defaultValue, ...attributes }: Props) {
  const Control = multiline ? 'textarea' : 'input'
  const error = form?.errors.find(({ field }) => field === name)
  const help = error?.message ?? hint

  return (
    <div className="field">
      <label htmlFor={name}>{label}</label>
      <Control
        id={name}
        name={name}
        defaultValue={form?.values[name]?.toString() ?? defaultValue}
        autoFocus={form?.errors[0]?.field === name}
        aria-invalid={error && true}
        aria-describedby={help && `${name}-help`}
        {...attributes}
      />
      {help && (
        <p id={`${name}-help`} className={error ? 'error' : 'quiet'}>
          {help}
        </p>
      )}
    </div>
  )
}
