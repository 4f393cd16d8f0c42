import { pino, type Logger } from 'pino'
import type { BaseConfig } from '../config/schema.ts'

export function createLogger({ level }: BaseConfig['logging']): Logger {
  return pino({ level }, process.stdout)
}
