import { VITE } from '../apps/shape.js'
import { nodeServer, SHARED } from './shape.js'

/** Its data comes from server functions, since a loader also runs in the browser. srvx serves it, with its quick Response. */
export const tanstack = {
  name: 'TanStack Start',
  build: [VITE, 'build'],
  start: ['server.js'],
  files: () => ({
    ...SHARED,
    'vite.config.js': `import { tanstackStart } from '@tanstack/react-start/plugin/vite'
import react from '@vitejs/plugin-react'
export default { plugins: [tanstackStart(), react()] }
`,
    'src/router.tsx': `import { createRouter } from '@tanstack/react-router'
import { routeTree } from './routeTree.gen'
export const getRouter = () => createRouter({ routeTree, scrollRestoration: true })
`,
    'src/routes/__root.tsx': `import { createRootRoute, HeadContent, Outlet, Scripts } from '@tanstack/react-router'
import { Document } from '../../shared/views.jsx'
export const Route = createRootRoute({ component: () => <Document head={<HeadContent />}><Outlet /><Scripts /></Document> })
`,
    'src/routes/trees.tsx': `import { createFileRoute, Outlet } from '@tanstack/react-router'
import { createServerFn } from '@tanstack/react-start'
import { sectionData } from '../../shared/data.js'
import { Section } from '../../shared/views.jsx'
const load = createServerFn().handler(() => sectionData())
export const Route = createFileRoute('/trees')({ loader: () => load(), component: Layout })
function Layout() { return <Section {...Route.useLoaderData()}><Outlet /></Section> }
`,
    'src/routes/trees.$kind.tsx': `import { createFileRoute, Link } from '@tanstack/react-router'
import { createServerFn } from '@tanstack/react-start'
import { pageData } from '../../shared/data.js'
import { Trees } from '../../shared/views.jsx'
const load = createServerFn().handler(({ data }) => pageData(data))
export const Route = createFileRoute('/trees/$kind')({ loader: ({ params }) => load({ data: params.kind }), component: Page })
function Page() {
  const data = Route.useLoaderData()
  return <Trees {...data} link={<Link to="/trees/$kind" params={{ kind: data.other }}>{data.other}</Link>} />
}
`,
    'server.js': `import { FastResponse, toNodeHandler } from 'srvx/node'
globalThis.Response = FastResponse
const { default: app } = await import('./dist/server/server.js')
${nodeServer('toNodeHandler(app.fetch)', 'dist/client')}`,
  }),
}
