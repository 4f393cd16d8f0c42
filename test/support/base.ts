const svg = (size: number) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}"><!-- ${'too large to inline '.repeat(300)} --></svg>`

/** An installed package that makes links for the app. */
export const LINKS_PACKAGE = {
  'package.json': '{ "name": "sample", "type": "module", "dependencies": { "links": "1" } }',
  'node_modules/links/package.json': '{ "name": "links", "type": "module", "peerDependencies": { "espalier": "*" } }',
  'node_modules/links/index.js': `import { href } from 'espalier/page'\nexport const linkTo = (path, options) => href(path, options)`,
}

/** An app with pages below a base, for the tests that send it requests and for those that open it in a browser. */
export const appBelow = (base: string) => ({
  'vite.config.ts': `import react from '@vitejs/plugin-react'\nimport { espalier } from 'espalier/vite'
    export default { plugins: [react(), espalier({ base: '${base}' })] }`,
  ...LINKS_PACKAGE,
  'public/a logo.svg': svg(5),
  'public/back.svg': svg(6),
  'services/links.ts': `import { defineService } from 'espalier'\nimport { href } from 'espalier/page'
    export default defineService({ start: () => ({ home: href('/') }) })`,
  'routes/index.ts': `import logo from '/a logo.svg'\nexport const GET = ({ services }) => ({ ...services.links, logo })`,
  'routes/openapi.json.ts': `import { openapi } from 'espalier'\nexport const GET = openapi()`,
  'routes/echo.ts': `import { defineWebSocketHandler } from 'h3'
    export const GET = defineWebSocketHandler({ message: (peer, message) => void peer.send(message.text()) })`,
  'routes/items/[id].ts': `export const GET = ({ route, url }) => ({ route: route.path, url: url.pathname })`,
  'routes/items/_dot.svg': svg(3),
  'routes/items/_edge.svg': svg(4),
  'routes/items/_more.css': `h1 { background-image: url(/back.svg?v=1), url('/a logo.svg'), url(./_edge.svg) }`,
  'routes/items/_item.css': `@import './_more.css'; h1 { color: rgb(1, 2, 3) } .unused { background: url(/later.svg) }`,
  'routes/items/[id].page.tsx': `import { createClient } from 'espalier/client'\nimport { href } from 'espalier/page'
    import { useEffect, useState } from 'react'
    import logo from '/a logo.svg'\nimport dot from './_dot.svg'\nimport './_item.css'
    import { linkTo } from 'links'
    const next = href('/items/[id]', { params: { id: 2 } })
    export default function Item() {
      const [called, setCalled] = useState('')
      useEffect(() => void createClient().get('/items/[id]', { params: { id: 3 } }).then(({ data }) => setCalled(data.url)), [])
      return <><link rel="icon" href="data:," /><h1 title={linkTo('/')}>Item</h1><a href={next}>Next</a><img src={logo} /><img src={dot} /><output>{called}</output></>
    }`,
})
