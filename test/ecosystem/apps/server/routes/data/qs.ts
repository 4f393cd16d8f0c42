import qs from 'qs'
import { route } from './$qs'

export const GET = route(({ url }) => qs.parse(url.search, { ignoreQueryPrefix: true }))
