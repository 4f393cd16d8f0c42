import { securityHeaders } from 'espalier/middleware'

export default securityHeaders()
