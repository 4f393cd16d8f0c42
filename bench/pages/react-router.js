import { nodeServer, SHARED } from './shape.js'

/** Framework mode, on node:http alone, which is quicker than its own server with Express. */
export const reactRouter = {
  name: 'React Router',
  build: ['node_modules/.bin/react-router', 'build'],
  start: ['server.js'],
  files: () => ({
    ...SHARED,
    // It looks here to choose its server entry, and would install what it missed.
    'package.json': JSON.stringify({ type: 'module', dependencies: { '@react-router/node': '*', isbot: '5' } }),
    'vite.config.js':
      "import { reactRouter } from '@react-router/dev/vite'\nexport default { plugins: [reactRouter()] }\n",
    'app/routes.js': `import { route } from '@react-router/dev/routes'
export default [route('trees', 'section.jsx', [route(':kind', 'page.jsx')])]
`,
    'app/root.jsx': `import { Outlet, Scripts, ScrollRestoration } from 'react-router'
import { Document } from '../shared/views.jsx'
export default function Root() { return <Document><Outlet /><ScrollRestoration /><Scripts /></Document> }
`,
    'app/section.jsx': `import { Outlet } from 'react-router'
import { sectionData } from '../shared/data.js'
import { Section } from '../shared/views.jsx'
export const loader = () => sectionData()
export default function Layout({ loaderData }) { return <Section {...loaderData}><Outlet /></Section> }
`,
    'app/page.jsx': `import { Link } from 'react-router'
import { pageData } from '../shared/data.js'
import { Trees } from '../shared/views.jsx'
export const loader = ({ params }) => pageData(params.kind)
export default function Page({ loaderData: data }) {
  return <Trees {...data} link={<Link to={'/trees/' + data.other}>{data.other}</Link>} />
}
`,
    'server.js': `import { createRequestListener } from '@react-router/node'
import * as build from './build/server/index.js'
${nodeServer('createRequestListener({ build })', 'build/client')}`,
  }),
}
