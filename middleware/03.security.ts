import { csrf, securityHeaders } from 'espalier/middleware'

export default [securityHeaders(), csrf()]
