import { route } from './$[...path]'

export default route(({ req, services }) => services.auth.handler(req))
