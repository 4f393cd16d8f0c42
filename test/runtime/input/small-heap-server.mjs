// The built runtime, in a process of its own. PUT takes the source of a route's spec, and POST goes to that route.
import { z } from 'zod'
import * as mini from 'zod/mini'
import { createApplication } from '../../../lib/runtime/app/application.js'
import { defineRoute } from '../../../lib/runtime/handlers/define.js'
import { runInThisContext } from 'node:vm'

let current
const route = {
  async PUT({ req }) {
    const spec = runInThisContext(`(z, mini) => (${await req.text()})`)(z, mini)
    current = defineRoute(spec, ({ body }) => (spec.responses ? body : 'ok'))
  },
  POST: (event) => current(event),
}
const source = { ...JSON.parse(process.argv[2]), load: async () => route }
// Memory is the subject, so a slow machine must not change an answer.
const server = { port: 0, request_timeout: 0 }
const app = await createApplication(source, { config: { server, logging: { level: 'silent' } } })
process.send((await app.listen()).url)
process.on('disconnect', () => process.exit())
