import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import { route } from './$[procedure]'
import { router } from './_lib/router.ts'

export default route(({ req, services }) =>
  fetchRequestHandler({ endpoint: '/trpc', req, router, createContext: () => ({ services }) }),
)
