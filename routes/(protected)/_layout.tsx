import { href } from 'espalier/page'
import { Shell } from '../_lib/shell.tsx'
import type { LayoutProps } from './$_layout'

export default function Protected({ data, children }: LayoutProps) {
  const account = (
    <form method="post" action={href('/sign-out')} className="account">
      <span className="quiet">{data.email}</span>
      <button className="plain">Sign out</button>
    </form>
  )
  return (
    <Shell home={href('/notes')} nav={account}>
      {children}
    </Shell>
  )
}
