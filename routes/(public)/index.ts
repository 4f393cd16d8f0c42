import { route } from './$index'

// What GET returns is the `data` of the page beside this file.
export const GET = route(({ config }) => ({ name: config.name }))
