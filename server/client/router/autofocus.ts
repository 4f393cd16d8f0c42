/**
 * React focuses an `autoFocus` element only when it is new, and writes the attribute only on the server. This gives
 * each element the attribute that a load would, for the browser to find when it resets the focus.
 */
export function markAutofocus(): void {
  for (const element of document.querySelectorAll('body *')) {
    const key = Object.keys(element).find((name) => name.startsWith('__reactProps'))
    const props = element[key as never] as { autoFocus?: boolean } | undefined
    if (key) Element.prototype.toggleAttribute.call(element, 'autofocus', !!props?.autoFocus)
  }
}
