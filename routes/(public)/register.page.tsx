import { href, usePage } from 'espalier/page'
import { Field } from '../_lib/field.tsx'
import { LIMITS } from '../_lib/limits.ts'
import type { PageProps } from './$register.page'

export default function Register({ form }: PageProps) {
  const next = usePage().query.get('next')
  return (
    <form method="post" className="card narrow">
      <title>Create an account</title>
      <h1>Create an account</h1>
      <Field form={form} name="email" label="Email" type="email" autoComplete="username" required />
      <Field
        form={form}
        name="password"
        label="Password"
        hint={`At least ${LIMITS.minPassword} characters`}
        type="password"
        autoComplete="new-password"
        minLength={LIMITS.minPassword}
        required
      />
      <button>Create account</button>
      <p className="quiet">
        Have one already? <a href={href('/sign-in', { query: { next } })}>Sign in</a>
      </p>
    </form>
  )
}
