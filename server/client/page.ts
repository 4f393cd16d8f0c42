// `espalier/page`. An app without React imports it too, so no module behind it may import React: a hook takes React
// from whoever builds the page's tree. In every mode, that code and this entry share one copy of each module.
export { href } from './href.ts'
export { navigate, refresh } from './navigate.ts'
export { usePage } from './use-page.ts'
