import { fetch } from 'undici'
import { route } from './$undici'

export const GET = route(({ config }) => fetch(`${config.upstream}/gzip`))
