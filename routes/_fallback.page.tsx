import { href } from 'espalier/page'
import { Shell } from './_lib/shell.tsx'

export default function NotFound() {
  return (
    <Shell>
      <title>Page not found</title>
      <section className="hero">
        <h1>Page not found</h1>
        <p>There is nothing at this address.</p>
        <a className="button" href={href('/')}>
          Go to the start
        </a>
      </section>
    </Shell>
  )
}
