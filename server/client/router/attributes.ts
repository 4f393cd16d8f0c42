// A form's field hides the form's own member of the same name, so these are taken from the prototype.

export function attributeOf(element: Element, name: string): string | null {
  return Element.prototype.getAttribute.call(element, name)
}

/** By the nearest `data-<name>` on or around an element. */
export function isOn(name: string, element: Element): boolean {
  const nearest = Element.prototype.closest.call(element, `[data-${name}]`)
  return !!nearest && attributeOf(nearest, `data-${name}`) !== 'false'
}

/** Whether a link or form with this `target` opens in this window. */
export function isSelf(target: string | null): boolean {
  return /^(_self)?$/i.test(target ?? document.querySelector<HTMLBaseElement>('base[target]')?.target ?? '')
}

export function create<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> | Record<string, unknown>,
): HTMLElementTagNameMap[Name] {
  return Object.assign(document.createElement(name), properties)
}

/** The document's nonce for scripts. */
export function nonce(): string {
  return document.querySelector<HTMLElement>('meta[property=csp-nonce]')?.nonce ?? ''
}
