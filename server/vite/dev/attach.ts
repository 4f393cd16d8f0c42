import { readFile } from 'node:fs/promises'
import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import { isIP, type Socket } from 'node:net'
import { posix } from 'node:path'
import type { ResolvedConfig, ViteDevServer } from 'vite'
import { contentType } from '../../runtime/public/content.ts'
import { pathOfTarget } from '../../runtime/request/target.ts'
import { prepareServer } from '../../runtime/transport/upgrade.ts'
import type { Project } from '../project.ts'
import { addressOf, printUrls, type Chosen } from './address.ts'
import { escapePercent, importedScriptAt, isBrowserUrl } from './browser-urls.ts'
import { isInspectorUrl, serveInspector } from './inspector.ts'
import { forgetEnvOnRestart, superviseProcess } from './process.ts'
import { Session } from './session.ts'
import { checkVite, wrapClose } from './vite-private.ts'

/** Puts the app on a Vite server. Gives a function for its session, which is there once it has listened or been asked. */
export async function attach(
  server: ViteDevServer,
  project: Project,
  chosen: Chosen,
): Promise<() => Session | undefined> {
  await checkVite(server)
  let session: Session | undefined
  const open = (): Session => (session ??= new Session(server, project))
  routeRequests(server, project, open)
  followServer(server, open, () => session, chosen)
  server.printUrls = () => printUrls(server, project.base)
  forgetEnvOnRestart(server)
  return () => session
}

/** Every URL outside Vite's prefix is the app's. This runs after Vite's host check and before all else of Vite's. */
function routeRequests(server: ViteDevServer, project: Project, open: () => Session): void {
  const { client } = server.environments
  const asterisks = new WeakSet<IncomingMessage>()
  server.middlewares.use(function espalier(req, res, next) {
    if (asterisks.has(req)) req.url = '*'
    const path = pathOfTarget(req.url!)
    const vitePath = path.startsWith(project.viteBase) ? escapePercent(client, path) : undefined
    if (isInspectorUrl(project, path)) serveInspector(project, open(), req, res).catch(next)
    else if (vitePath && isBrowserUrl(client, open().runner, vitePath)) {
      req.url = req.url!.replace(path, () => vitePath)
      next()
    } else {
      const isRead = req.method === 'GET' || req.method === 'HEAD'
      const file = vitePath && isRead && importedScriptAt(client, open().runner, vitePath)
      const answered = file ? sendFile(file, res) : open().request(req, res)
      answered.catch(next)
    }
  })

  const httpServer = server.httpServer as Server | null
  if (httpServer) prepareServer(httpServer)
  // Vite's middleware stack skips every layer for `OPTIONS *`, so that passes through it as a path.
  httpServer?.prependListener(
    'request',
    (req: IncomingMessage) => req.url === '*' && asterisks.add(Object.assign(req, { url: '/' })),
  )
  const { ws } = server.config.server
  const hmrPath = ws === false ? undefined : posix.join(project.viteBase, ws?.path ?? '')
  httpServer?.on('upgrade', (req: IncomingMessage, socket: Socket, head: Buffer) => {
    if (pathOfTarget(req.url!) === hmrPath && /^vite-(?:hmr|ping)$/.test(req.headers['sec-websocket-protocol'] ?? ''))
      return
    if (isAllowedHost(server.config, req.headers.host)) open().upgrade(httpServer, req, socket, head)
    else socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\ncontent-length: 0\r\n\r\n')
  })
}

async function sendFile(file: string, res: ServerResponse): Promise<void> {
  const bytes = await readFile(file)
  res.writeHead(200, { 'content-type': contentType(file), 'content-length': bytes.length, 'cache-control': 'no-cache' })
  res.end(bytes)
}

/** Vite's host check, which stops DNS rebinding, is a middleware, and upgrades pass through none. */
function isAllowedHost({ server }: ResolvedConfig, header: string | undefined): boolean {
  if (server.allowedHosts === true || server.https || header === undefined) return true
  const name = header.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1')
  const allows = (allowed: unknown): boolean =>
    allowed === name || (typeof allowed === 'string' && allowed.startsWith('.') && `.${name}`.endsWith(allowed))
  return isIP(name) !== 0 || ['.localhost', server.host, ...server.allowedHosts].some(allows)
}

/**
 * Starts the app before the server listens and stops it before the server closes. Vite has hooks for neither: on a
 * restart `closeServer` comes after the new `configureServer`, and by then the requests in flight have been cut.
 */
function followServer(
  server: ViteDevServer,
  open: () => Session,
  current: () => Session | undefined,
  chosen: Chosen,
): void {
  const { listen, config } = server
  let unsupervise: (() => void) | undefined

  wrapClose(server, async (close) => {
    await current()?.close()
    await close()
    unsupervise?.()
  })

  server.listen = async (port, isRestart) => {
    const session = open()
    unsupervise ??= superviseProcess(server, session)
    await session.start()
    const address = addressOf(chosen, session.app.core?.config)
    Object.assign(config.server, address)
    session.reloader.onUpdate = () => {
      const wanted = session.app.core && addressOf(chosen, session.app.core.config)
      if (wanted && (wanted.port !== address.port || wanted.host !== address.host))
        void server.restart().then(() => server.printUrls())
    }
    try {
      // On a restart Vite passes the port from before the app's config was read.
      return await listen(isRestart ? address.port : port, isRestart)
    } catch (error) {
      await session.close()
      throw error
    }
  }
}
