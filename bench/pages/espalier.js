import { espalier } from '../apps/espalier.js'
import { HANDLERS, resources } from '../apps/shape.js'
import { SHARED } from './shape.js'

/** The page, in the app of 1,000 handlers. The suite `memory` asks for its streamed twin. */
export const espalierPage = {
  ...espalier,
  files: (handlers) => ({
    ...espalier.files(handlers),
    ...SHARED,
    'vite.config.ts': `import react from '@vitejs/plugin-react'
import { espalier } from 'espalier/vite'
export default { plugins: [react(), espalier({ navigation: true })] }
`,
    'routes/_layout.tsx': `import { Document } from '../shared/views.jsx'
export default ({ children }) => <Document>{children}</Document>
`,
    'routes/trees/_layout.ts': `import { sectionData } from '../../shared/data.js'
import { route } from './$_layout'
export const GET = route(() => sectionData())
`,
    'routes/trees/_layout.tsx': `import { Section } from '../../shared/views.jsx'
export default ({ data, children }) => <Section {...data}>{children}</Section>
`,
    'routes/trees/[kind].ts': `import { pageData } from '../../shared/data.js'
import { route } from './$[kind]'
export const GET = route(({ params }) => pageData(params.kind))
`,
    'routes/trees/[kind].page.tsx': `import { href } from 'espalier/page'
import { Trees } from '../../shared/views.jsx'
export default ({ data }) => <Trees {...data} link={<a href={href('/trees/[kind]', { params: { kind: data.other } })}>{data.other}</a>} />
`,
    'routes/trees/streamed.ts': `import { setTimeout } from 'node:timers/promises'
import { defer } from 'espalier'
import { pageData } from '../../shared/data.js'
import { route } from './$streamed'
export const GET = route(({ signal }) => ({ late: defer(setTimeout(5, pageData('pears'), { signal })) }))
`,
    'routes/trees/streamed.page.tsx': `import { Suspense, use } from 'react'
import { Trees } from '../../shared/views.jsx'
const Late = ({ late }) => <Trees {...use(late)} />
export default ({ data }) => <Suspense fallback="Counting"><Late late={data.late} /></Suspense>
`,
  }),
}

const SECTIONS = 10

/** For the type check: a root layout, and ten sections that each have a layout with data, a page and a share of the links. */
export function typedPages(links) {
  const targets = resources(HANDLERS).slice(0, links)
  const section = (_, index) => {
    const anchors = targets
      .filter((_name, at) => at % SECTIONS === index)
      .map((name) => `<a href={href('/api/${name}/[id]', { params: { id: params.id } })}>{data.title}</a>`)
    return Object.entries({
      '_layout.ts': "import { route } from './$_layout'\nexport const GET = route(() => ({ user: 'ada' }))\n",
      '_layout.tsx': `import type { LayoutProps } from './$_layout'
export default ({ data, children }: LayoutProps) => <main title={data.user}>{children}</main>\n`,
      '[id].ts': "import { route } from './$[id]'\nexport const GET = route(({ params }) => ({ title: params.id }))\n",
      '[id].page.tsx': `import { href } from 'espalier/page'
import type { PageProps } from './$[id].page'
export default ({ data, params }: PageProps) => <nav>${anchors.join('\n')}</nav>\n`,
    }).map(([file, text]) => [`routes/section${index}/${file}`, text])
  }
  return {
    'routes/_layout.tsx': `import type { LayoutProps } from './$_layout'
export default ({ children }: LayoutProps) => <html lang="en"><body>{children}</body></html>\n`,
    ...Object.fromEntries(Array.from({ length: SECTIONS }, section).flat()),
  }
}
