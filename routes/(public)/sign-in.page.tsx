import { href, usePage } from 'espalier/page'
import { Field } from '../_lib/field.tsx'
import type { PageProps } from './$sign-in.page'

export default function SignIn({ form }: PageProps) {
  const next = usePage().query.get('next')
  return (
    <form method="post" className="card narrow">
      <title>Sign in</title>
      <h1>Sign in</h1>
      <Field form={form} name="email" label="Email" type="email" autoComplete="username" required />
      <Field form={form} name="password" label="Password" type="password" autoComplete="current-password" required />
      <button>Sign in</button>
      <p className="quiet">
        New here? <a href={href('/register', { query: { next } })}>Create an account</a>
      </p>
    </form>
  )
}
