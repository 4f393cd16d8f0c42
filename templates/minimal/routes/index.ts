import { z } from 'zod'
import { route } from './$index'

const query = z.object({ name: z.string().max(100).default('world') })

export const GET = route({ query }, ({ query, services }) => ({ message: services.greeter.greet(query.name) }))
