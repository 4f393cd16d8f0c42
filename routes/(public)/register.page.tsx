import { Field } from '../_lib/field.tsx'
import { LIMITS } from '../_lib/limits.ts'
import type { PageProps } from './$register.page'

export default function Register({ form }: PageProps) {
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
        Have one already? <a href="/sign-in">Sign in</a>
      </p>
    </form>
  )
}
