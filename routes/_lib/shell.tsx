import { href } from 'espalier/page'
import type { ReactNode } from 'react'
import logo from '/favicon.svg'

export function Shell({ home = href('/'), nav, children }: { home?: string; nav?: ReactNode; children: ReactNode }) {
  return (
    <>
      <header className="bar">
        <a className="brand" href={home}>
          <img src={logo} alt="" width={28} height={28} />
          Notes
        </a>
        {nav && <nav aria-label="Account">{nav}</nav>}
      </header>
      <main>{children}</main>
    </>
  )
}
