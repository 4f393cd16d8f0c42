import { href, usePage } from 'espalier/page'
import { Shell } from '../_lib/shell.tsx'
import type { LayoutProps } from './$_layout'

export default function Public({ children }: LayoutProps) {
  const next = usePage().query.get('next')
  return <Shell nav={<a href={href('/sign-in', { query: { next } })}>Sign in</a>}>{children}</Shell>
}
