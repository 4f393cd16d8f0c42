import { byId } from './dom.ts'

interface ViteClient {
  createHotContext(path: string): { on(event: string, listener: () => void): void }
}

/**
 * Calls `onUpdate` after each change to the app, and `onRequest` when it has been asked.
 * Vite's client reloads the page when the server restarts.
 */
export async function followUpdates(onUpdate: () => void, onRequest: () => void): Promise<void> {
  const { updateEvent, requestsEvent, viteClient } = document.documentElement.dataset
  const hot = ((await import(viteClient!)) as ViteClient).createHotContext('/@espalier/inspect')
  const show = (isLive: boolean): void => {
    Object.assign(byId('live'), { className: isLive ? 'on' : '', textContent: isLive ? 'Live' : 'Disconnected' })
  }
  hot.on(updateEvent!, onUpdate)
  hot.on(requestsEvent!, onRequest)
  hot.on('vite:ws:disconnect', () => show(false))
  hot.on('vite:ws:connect', () => {
    show(true)
    // A save or a request may have come before the socket was open.
    onUpdate()
    onRequest()
  })
}
