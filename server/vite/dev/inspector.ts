import fs from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { methodsIn, overviewOf, routeViewOf, type Inspected } from '../../inspect/describe.ts'
import { explain } from '../../inspect/explain.ts'
import { INSPECT_PATH, shell } from '../../inspect/shell.ts'
import type { Answers } from '../../inspect/views.ts'
import { pathOfTarget } from '../../runtime/request/target.ts'
import { JSON_TYPE } from '../../runtime/request/to-answer.ts'
import type { Project } from '../project.ts'
import { ErrorReporter, UPDATE_EVENT } from './errors.ts'
import type { Session } from './session.ts'

const SCRIPTS = new URL('../../inspect/browser/', import.meta.url)

const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  // The sockets and the worker are those of Vite's client.
  'content-security-policy':
    "default-src 'self'; style-src 'unsafe-inline'; img-src data:; connect-src 'self' ws: wss:; worker-src blob:; frame-ancestors 'none'",
}

export function isInspectorUrl({ base }: Project, path: string): boolean {
  return `${path}/`.startsWith(`${base}${INSPECT_PATH}/`)
}

/** Serves the inspector's page, its scripts, and the answers that they ask for. */
export async function serveInspector(
  project: Project,
  session: Session,
  req: IncomingMessage,
  res: ServerResponse,
): Promise<void> {
  const send = (type: string, body: string | Buffer): void =>
    void res.writeHead(200, { ...HEADERS, 'content-type': type }).end(body)
  const name = pathOfTarget(req.url!).slice(project.base.length + INSPECT_PATH.length + 1)
  const isRead = req.method === 'GET' || req.method === 'HEAD'

  if (isRead && name === '') return send('text/html; charset=utf-8', shell(project.base, UPDATE_EVENT))
  if (isRead && /^[a-z-]+\.js$/.test(name) && fs.existsSync(new URL(name, SCRIPTS)))
    return send('text/javascript; charset=utf-8', fs.readFileSync(new URL(name, SCRIPTS)))

  await session.settled()
  const questions = questionsOf(project, session, new URLSearchParams(/\?.*/.exec(req.url!)?.[0]))
  const question = Object.entries(questions).find(([key]) => isRead && name === `api/${key}`)?.[1]
  return question ? send(JSON_TYPE, JSON.stringify(await question())) : session.request(req, res)
}

function questionsOf(
  project: Project,
  { app: { core, failure }, runner, requests }: Session,
  query: URLSearchParams,
): { [Name in keyof Answers]: () => Promise<Answers[Name]> } {
  const app: Inspected = {
    ...project.manifest,
    name: project.name,
    load: runner.load,
    states: core?.services.states() ?? [],
    failure,
    placeOf: (error) => new ErrorReporter(project).details(error).at,
  }
  return {
    requests: async () => requests.read(),
    overview: () => overviewOf(app),
    methods: () => methodsIn(app, query.getAll('file')),
    route: () => routeViewOf(app, query.get('file')),
    explain: async () =>
      core && failure === undefined
        ? explain(core.router, project.folders.public, query.get('method') ?? 'GET', query.get('url') ?? '')
        : null,
  }
}
