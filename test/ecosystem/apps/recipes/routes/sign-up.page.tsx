import { createAuthClient } from 'better-auth/react'
import { useActionState } from 'react'

const auth = createAuthClient()

async function signUp(_previous: string | undefined, form: FormData) {
  const { email, password } = Object.fromEntries(form) as Record<string, string>
  const { error } = await auth.signUp.email({ name: email, email, password })
  if (!error) location.assign('/account')
  return error?.message
}

export default function SignUp() {
  const [problem, action] = useActionState(signUp, undefined)
  return (
    <form action={action}>
      <input name="email" type="email" placeholder="Email" />
      <input name="password" type="password" placeholder="Password" />
      <button>Sign up</button>
      <p role="alert">{problem}</p>
    </form>
  )
}
