import { create, nonce } from './attributes.ts'
import type { Styles } from './state.ts'

export const OFF = 'not all'

/** A link that is moved loads again and shows a gap, so one is only ever added, and then switched on and off. */
export const linkedStyles: Styles = (first) => {
  const links = new Map<HTMLLinkElement, unknown>()
  for (const link of document.querySelectorAll('link'))
    if (first.includes(link.getAttribute('href')!)) links.set(link, 0)

  return async (urls) => {
    const wanted: HTMLLinkElement[] = []
    for (const href of urls) {
      const known = [...links.keys()]
      const previous = wanted.at(-1)
      let link = known.find(
        // 4 is DOCUMENT_POSITION_FOLLOWING.
        (other) => other.getAttribute('href') === href && (!previous || previous.compareDocumentPosition(other) & 4),
      )
      if (!link) {
        link = create('link', { rel: 'stylesheet', href, media: OFF, nonce: known[0]?.nonce || nonce() })
        links.set(link, new Promise((onload, onerror) => Object.assign(link!, { onload, onerror })))
        if (previous) previous.after(link)
        else document.head.append(link)
      }
      wanted.push(link)
    }
    await Promise.all(wanted.map((link) => links.get(link)))

    return () => {
      for (const link of links.keys()) {
        const media = wanted.includes(link) ? '' : OFF
        if (link.media === media) continue
        link.media = media
        // The attribute alone may take effect a frame later.
        if (link.sheet) link.sheet.media.mediaText = media
      }
    }
  }
}
