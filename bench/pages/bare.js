import { VITE } from '../apps/shape.js'
import { nodeServer, SHARED } from './shape.js'

/** The floor. It sends the markup alone, and its script reads the rows from that, where a framework sends them again as data. */
export const barePage = {
  name: '`renderToString`',
  build: [VITE, 'build'],
  start: ['dist/server.js'],
  files: () => ({
    ...SHARED,
    'vite.config.js': `import react from '@vitejs/plugin-react'
const output = { entryFileNames: 'assets/client.js' }
export default {
  plugins: [react()],
  builder: {},
  environments: {
    client: { build: { outDir: 'client', rolldownOptions: { input: 'client.jsx', output } } },
    ssr: { build: { rolldownOptions: { input: 'server.jsx' } } },
  },
}
`,
    'app.jsx': `import { Document, Section, Trees } from './shared/views.jsx'
export const App = ({ section, page }) => (
  <Document head={<script type="module" src="/assets/client.js" />}>
    <Section {...section}><Trees {...page} link={<a href={'/trees/' + page.other}>{page.other}</a>} /></Section>
  </Document>
)
`,
    'client.jsx': `import { hydrateRoot } from 'react-dom/client'
import { App } from './app.jsx'
const rows = [...document.querySelectorAll('tr')].map(({ cells }, id) => ({ id, name: cells[0].textContent, height: cells[1].textContent, isTied: cells[2].textContent === 'tied' }))
hydrateRoot(document, <App section={{ user: 'ada' }} page={{ kind: 'pears', other: 'plums', rows }} />)
`,
    'server.jsx': `import { renderToString } from 'react-dom/server'
import { App } from './app.jsx'
import { pageData, sectionData } from './shared/data.js'
${nodeServer(
  `(req, res) => {
  const html = '<!DOCTYPE html>' + renderToString(<App section={sectionData()} page={pageData(req.url.split('/')[2])} />)
  res.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'content-length': Buffer.byteLength(html) }).end(html)
}`,
  'client',
)}`,
  }),
}
