import got from 'got'
import { route } from './$got'

export const GET = route(({ config }) => got.post(`${config.upstream}/echo`, { json: { fruit: 'pear' } }).json())
