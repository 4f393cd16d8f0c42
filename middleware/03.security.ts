import { csrf, securityHeaders } from 'espalier/middleware'

// Only this origin's script files run: nothing inline, no eval, and nothing from another host until you list it.
const policy = "script-src 'self'; base-uri 'self'; object-src 'none'"

export default [securityHeaders({ 'content-security-policy': policy }), csrf()]
