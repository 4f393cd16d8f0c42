import { href } from 'espalier/page'
import { Suspense, use, useDeferredValue } from 'react'

interface Props {
  counts: Promise<{ folder: string; count: number }[]>
  current: string
}

export function Folders({ counts, current }: Props) {
  // Each search brings a new promise. This keeps the old counts on show until the new ones are in.
  const latest = useDeferredValue(counts)
  return (
    <nav className="folders" aria-label="Folders">
      <Suspense fallback={<p className="quiet">Counting…</p>}>
        <Links counts={latest} current={current} />
      </Suspense>
    </nav>
  )
}

function Links({ counts, current }: Props) {
  const rows = use(counts)
  const all = { folder: '', count: rows.reduce((sum, row) => sum + row.count, 0) }
  return [all, ...rows.filter((row) => row.folder)].map(({ folder, count }) => (
    <a key={folder} href={href('/notes', { query: folder ? { folder } : {} })} aria-current={folder === current}>
      {folder || 'All notes'} <span>{count}</span>
    </a>
  ))
}
