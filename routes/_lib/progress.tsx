import { usePage } from 'espalier/page'

/** A thin bar while a link or a form is on its way. Its style hides it for the first 150 ms. */
export function Progress() {
  return usePage().pending && <div className="progress" role="progressbar" aria-label="Loading" />
}
