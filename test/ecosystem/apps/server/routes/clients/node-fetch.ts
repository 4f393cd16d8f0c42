import fetch from 'node-fetch'
import { route } from './$node-fetch'

export const GET = route(({ config }) => fetch(`${config.upstream}/gzip`))
