// The page that every contender renders: a root layout, a layout with data, and a table of 100 rows.
import { ROWS } from '../apps/shape.js'

/** The files that all share, so that each does the same rendering. A contender gives `Trees` its own kind of link. */
export const SHARED = {
  'shared/data.js': `const rows = ${JSON.stringify(ROWS)}
export const sectionData = () => ({ user: 'ada' })
export const pageData = (kind) => ({ kind, other: kind === 'pears' ? 'plums' : 'pears', rows })
`,
  'shared/views.jsx': `'use client'
import { useEffect } from 'react'

export function Document({ head, children }) {
  useEffect(() => { document.body.dataset.hydrated = '' }, [])
  return <html lang="en"><head><meta charSet="utf-8" /><title>Orchard</title>{head}</head><body>{children}</body></html>
}

export function Section({ user, children }) {
  return <><header>{user}</header><main>{children}</main></>
}

export function Trees({ kind, rows, link }) {
  return <><h1>{kind}</h1>{link}<table><tbody>{rows.map((row) => (
    <tr key={row.id}><td>{row.name}</td><td>{row.height}</td><td>{row.isTied ? 'tied' : 'free'}</td></tr>
  ))}</tbody></table></>
}
`,
}

const cells = ({ name, height, isTied }) =>
  `<tr><td>${name}</td><td>${height}</td><td>${isTied ? 'tied' : 'free'}</td></tr>`

export const PAGE = {
  path: '/trees/pears',
  headers: {
    accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
    'user-agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0',
  },
  // A request that is under way when a turn ends is paid for and not counted, and the slowest answer only hundreds.
  connections: 4,
  status: 200,
  type: 'text/html',
  holds: [
    `<table><tbody>${ROWS.map(cells).join('')}</tbody></table>`,
    '<title>Orchard</title>',
    '<header>ada</header>',
    '<h1>pears</h1>',
    'href="/trees/plums"',
  ],
}

/** A server around `listener` that adds only the scripts, and so costs a page one test of its path. */
export const nodeServer = (listener, clientDir) => `import fs from 'node:fs'
import http from 'node:http'
const listener = ${listener}
http.createServer((req, res) => {
  if (!req.url.startsWith('/assets/')) return listener(req, res)
  const name = req.url.split('/').at(-1)
  fs.readFile('${clientDir}/assets/' + name, (error, bytes) => res.writeHead(error ? 404 : 200, { 'content-type': 'text/javascript' }).end(bytes))
}).listen(process.env.PORT, '127.0.0.1')
`
