import { PassThrough } from 'node:stream'
import winston from 'winston'

export function GET() {
  const stream = new PassThrough()
  const logger = winston.createLogger({
    format: winston.format.simple(),
    transports: [new winston.transports.Stream({ stream })],
  })
  logger.on('finish', () => stream.end())
  logger.info('pear').end()
  return stream
}
