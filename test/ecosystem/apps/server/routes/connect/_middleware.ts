import compression from 'compression'
import cors from 'cors'
import session from 'express-session'
import { fromNodeHandler, type NodeMiddleware } from 'h3'
import helmet from 'helmet'
import morgan from 'morgan'
import { accessLog } from './_lib/access-log.ts'

/** As slow as a store across a network, so that an answer which does not wait for the save shows. */
class SlowStore extends session.MemoryStore {
  override set(...args: Parameters<session.MemoryStore['set']>) {
    setTimeout(() => super.set(...args), 100)
  }
}

export default [
  morgan(':method :url :status', { stream: { write: (line) => accessLog.push(line.trim()) } }),
  helmet(),
  cors({ origin: 'https://app.example' }),
  compression(),
  session({ secret: 'made-up', resave: false, saveUninitialized: false, store: new SlowStore() }),
].map((handler) => fromNodeHandler(handler as NodeMiddleware))
