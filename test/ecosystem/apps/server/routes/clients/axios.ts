import axios from 'axios'
import { route } from './$axios'

export const GET = route(async ({ config }) => (await axios.post(`${config.upstream}/echo`, { fruit: 'pear' })).data)
