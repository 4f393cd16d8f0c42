import { v4, version } from 'uuid'

export const GET = () => version(v4())
