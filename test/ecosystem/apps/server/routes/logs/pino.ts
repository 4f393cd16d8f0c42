import { once } from 'node:events'
import fs from 'node:fs/promises'
import pino from 'pino'
import { route } from './$pino'

export const GET = route(async ({ config }) => {
  const destination = `${config.scratch}/${crypto.randomUUID()}.log`
  const transport = pino.transport({
    target: 'pino-pretty',
    options: { destination, colorize: false, ignore: 'time,pid,hostname' },
  })
  await once(transport, 'ready')
  pino(transport).info('pear')
  const closed = once(transport, 'close')
  transport.end()
  await closed
  return fs.readFile(destination, 'utf8')
})
