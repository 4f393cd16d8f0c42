import { href } from 'espalier/page'
import type { PageProps } from './$_error.page'
import { Shell } from './_lib/shell.tsx'

export default function ErrorPage({ error }: PageProps) {
  const passing = error.status === 429 || error.status >= 500
  return (
    <Shell>
      <title>{error.message}</title>
      <section className="hero">
        <h1>{error.message}</h1>
        <p>
          Error {error.status}. {passing && 'Wait a minute, then try again.'}
        </p>
        <a className="button" href={href('/notes')}>
          Go to your notes
        </a>
      </section>
    </Shell>
  )
}
