import type { ReactNode } from 'react'
import { Shell } from '../_lib/shell.tsx'

export default function Protected({ children }: { children: ReactNode }) {
  const signOut = (
    <form method="post" action="/sign-out">
      <button className="plain">Sign out</button>
    </form>
  )
  return (
    <Shell home="/notes" nav={signOut}>
      {children}
    </Shell>
  )
}
