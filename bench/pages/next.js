import { SHARED } from './shape.js'

const NEXT = 'node_modules/next/dist/bin/next'

/** The App Router, rendering for each request as the others do. */
export const next = {
  name: 'Next',
  build: [NEXT, 'build'],
  start: [NEXT, 'start', '--hostname', '127.0.0.1'],
  files: () => ({
    ...SHARED,
    'next.config.js': 'export default { compress: false, turbopack: { root: import.meta.dirname } }\n',
    'app/layout.jsx': `import { Document } from '../shared/views.jsx'
export const dynamic = 'force-dynamic'
export default function Root({ children }) { return <Document>{children}</Document> }
`,
    'app/trees/layout.jsx': `import { sectionData } from '../../shared/data.js'
import { Section } from '../../shared/views.jsx'
export default function Layout({ children }) { return <Section {...sectionData()}>{children}</Section> }
`,
    'app/trees/[kind]/page.jsx': `import Link from 'next/link'
import { pageData } from '../../../shared/data.js'
import { Trees } from '../../../shared/views.jsx'
export default async function Page({ params }) {
  const data = pageData((await params).kind)
  return <Trees {...data} link={<Link href={'/trees/' + data.other}>{data.other}</Link>} />
}
`,
  }),
}
