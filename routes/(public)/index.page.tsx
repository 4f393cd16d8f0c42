import { href } from 'espalier/page'
import type { PageProps } from './$index.page'

export default function Home({ data }: PageProps) {
  return (
    <>
      <title>{data.name}</title>
      <meta name="description" content="A quiet place for your notes." />
      <section className="hero">
        <p className="eyebrow">{data.name}</p>
        <h1>A quiet place for your notes</h1>
        <p>Write things down, file them in folders, and find them again on any device.</p>
        <a className="button" href={href('/register')}>
          Create an account
        </a>
      </section>
      <footer className="quiet">
        <p>
          Edit this page in <code>routes/(public)/index.page.tsx</code>
        </p>
        <p className="row">
          <a href={href('/openapi.json')}>API description</a>
          <a href={href('/health')}>Health</a>
          <a href={href('/metrics')}>Metrics</a>
        </p>
      </footer>
    </>
  )
}
