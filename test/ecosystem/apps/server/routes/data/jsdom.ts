import { JSDOM } from 'jsdom'

export function GET() {
  const { window } = new JSDOM('<h1>pear</h1>')
  return window.getComputedStyle(window.document.querySelector('h1')!).display
}
