export { createClient, type ClientOptions } from './create-client.ts'
export type { Client, Routes } from './types/client.ts'
export type { ClientError, ClientResult } from './types/result.ts'
