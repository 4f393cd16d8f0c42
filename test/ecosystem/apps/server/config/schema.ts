import { z } from 'zod'

export default z.object({ upstream: z.url(), postgres: z.url(), scratch: z.string() })
