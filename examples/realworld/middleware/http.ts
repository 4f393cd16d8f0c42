import { cors, requestId, requestLog, securityHeaders } from 'espalier/middleware'

// Any origin may call: a token is sent on purpose, unlike a cookie.
export default [requestId(), requestLog(), securityHeaders(), cors()]
