import { href } from 'espalier/page'
import { LIMITS } from '../../../_lib/limits.ts'

// An older browser would load the document at each key, so there the form waits for Enter.
const canNavigate = 'NavigateEvent' in globalThis && 'sourceElement' in NavigateEvent.prototype

/** A plain form, which Enter sends without JavaScript. `data-keep` leaves the caret where it is while results arrive. */
export function SearchBox({ search, sort, folder }: { search: string; sort: string; folder: string }) {
  return (
    <form role="search" action={href('/notes')} data-keep data-replace>
      <input
        type="search"
        name="search"
        aria-label="Search"
        placeholder={`Search ${folder || 'your notes'}`}
        defaultValue={search}
        maxLength={LIMITS.search}
        autoComplete="off"
        onChange={(event) => canNavigate && event.target.form?.requestSubmit()}
      />
      <input type="hidden" name="sort" value={sort} />
      {folder && <input type="hidden" name="folder" value={folder} />}
    </form>
  )
}
