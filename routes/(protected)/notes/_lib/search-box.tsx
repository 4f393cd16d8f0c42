import { href } from 'espalier/page'
import { LIMITS } from '../../../_lib/limits.ts'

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
        // A browser without the Navigation API would load the document at each key, so there it waits for Enter.
        onChange={(event) => 'navigation' in window && event.target.form?.requestSubmit()}
      />
      <input type="hidden" name="sort" value={sort} />
      {folder && <input type="hidden" name="folder" value={folder} />}
    </form>
  )
}
