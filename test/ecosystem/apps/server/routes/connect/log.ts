import { accessLog } from './_lib/access-log.ts'

export const GET = () => accessLog
