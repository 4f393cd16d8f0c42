import fs from 'node:fs'
import type { IncomingMessage, Server } from 'node:http'
import type { Socket } from 'node:net'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Plugin } from 'vite'
import type { Application } from '../../runtime/app/application.ts'
import { onStopSignal } from '../signals.ts'

/** `vite preview` serves `dist/` on Vite's own server, through the built code's own request handling. */
export function preview(base: string): Plugin {
  return {
    name: 'espalier:preview',
    apply: (_, { isPreview }) => isPreview === true,
    // Vite's CORS layer would answer the app's preflights, and the URL to print is the app's.
    config: () => ({ base: `${base}/`, preview: { cors: false } }),

    async configurePreviewServer(server) {
      const entry = path.resolve(server.config.root, server.config.build.outDir, 'server', 'app.js')
      if (!fs.existsSync(entry)) throw new Error(`${entry} does not exist. Run \`vite build\` first.`)
      const { createApp } = (await import(pathToFileURL(entry).href)) as { createApp: () => Promise<Application> }
      const app = await createApp()
      const httpServer = server.httpServer as Server

      app.nodeHandlers.prepare(httpServer)
      server.middlewares.use((req, res) => app.nodeHandlers.request(req, res))
      httpServer.on('upgrade', (req: IncomingMessage, socket: Socket, head: Buffer) =>
        app.nodeHandlers.upgrade(httpServer, req, socket, head),
      )

      const { close } = server
      const ignoreSignals = onStopSignal(() => void server.close().then(() => process.exit()))
      server.close = async () => {
        process.exitCode = await app.stopForExit()
        await close()
        ignoreSignals()
      }
    },
  }
}
