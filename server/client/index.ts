export { createClient, type ClientOptions } from './create-client.ts'
export type { Client, Routes } from './types/client.ts'
export type { ClientResult } from './types/result.ts'
