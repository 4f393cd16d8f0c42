import { bearerAuth } from 'espalier/middleware'

export default bearerAuth((token, { services }) => services.sessions.userOf(token))
