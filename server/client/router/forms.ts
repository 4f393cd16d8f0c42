import { attributeOf, create, isOn, isSelf } from './attributes.ts'
import { isWithin } from './state.ts'
import { SchemeError } from './urls.ts'
import { go, LOADED, REDIRECTED } from './visit.ts'

/** How long a form stays shut once a load has begun. The load may turn out to be a download, which nothing reports. */
const LOAD_MS = 2000

/** The `POST` forms that are on their way. */
const sending = new Set<HTMLFormElement>()

/** Forms are taken here, since the `navigate` event does not always have their data. */
export function onSubmit(event: SubmitEvent): void {
  const { submitter } = event
  const element = event.target as HTMLFormElement
  if (event.defaultPrevented || !event.isTrusted) return
  const read = (name: string): string | null => submitter?.getAttribute(`form${name}`) ?? attributeOf(element, name)
  const method = read('method')?.toLowerCase()
  const enctype = read('enctype')?.toLowerCase()
  const isPost = method === 'post'
  const url = URL.parse(read('action') || location.href, document.baseURI)
  // A submitter may stand outside its form, and then only what it says itself counts.
  const own = (name: string): Element =>
    submitter?.hasAttribute(`data-${name}`) || submitter?.closest('form') ? submitter : element
  if (
    !url ||
    !isWithin(url.href) ||
    method === 'dialog' ||
    (isPost && enctype === 'text/plain') ||
    !/^(utf-?8)?$/i.test(attributeOf(element, 'accept-charset') ?? '') ||
    !isSelf(read('target')) ||
    isOn('reload', own('reload'))
  )
    return

  event.preventDefault()
  if (sending.has(element)) return
  const form = new FormData(element, submitter)
  const crlf = (text: string | File): string => ((text as File).name ?? text).replace(/\r\n?|\n/g, '\r\n')
  const encoded = new URLSearchParams([...form].map((field) => field.map(crlf)))
  const type = 'application/x-www-form-urlencoded'
  const body = enctype === 'multipart/form-data' ? form : new Blob([`${encoded}`], { type })
  const keep = isOn('keep', own('keep'))
  if (isPost) sending.add(element)
  else url.search = `?${encoded}`

  const resend = (action: string): void => {
    const copy = create('form', { action, method, enctype, target: '_self' })
    copy.onformdata = ({ formData }) => form.forEach((value, name) => formData.append(name, value))
    document.body.appendChild(copy).submit()
  }
  go({
    url: url.href,
    form,
    body: isPost ? body : undefined,
    keep,
    replace: isOn('replace', own('replace')),
    resend,
  }).then(
    (ending) => {
      if (ending === REDIRECTED && !keep) HTMLFormElement.prototype.reset.call(element)
      if (ending === LOADED) setTimeout(() => sending.delete(element), LOAD_MS)
      else sending.delete(element)
    },
    (error: unknown) => {
      sending.delete(element)
      console.error(error)
      if (!(error instanceof SchemeError)) alert('No answer came for this form. Check your connection, and try again.')
    },
  )
}
