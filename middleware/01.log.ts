import { requestId, requestLog } from 'espalier/middleware'

// The files in this folder wrap every request, in the order of their names.
export default [requestId(), requestLog()]
