import type { ReactNode } from 'react'
import { Shell } from '../_lib/shell.tsx'

export default function Public({ children }: { children: ReactNode }) {
  return <Shell nav={<a href="/sign-in">Sign in</a>}>{children}</Shell>
}
