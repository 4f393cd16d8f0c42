import type { ReactNode } from 'react'

export function Shell({ home = '/', nav, children }: { home?: string; nav?: ReactNode; children: ReactNode }) {
  return (
    <>
      <header className="bar">
        <a className="brand" href={home}>
          <img src="/favicon.svg" alt="" width={28} height={28} />
          Notes
        </a>
        {nav && <nav aria-label="Account">{nav}</nav>}
      </header>
      <main>{children}</main>
    </>
  )
}
