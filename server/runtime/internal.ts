// What generated code imports. It is no public API: it changes together with the generator.
export { createApplication } from './app/application.ts'
export { main } from './app/main.ts'
export type { AppSource } from './app/source.ts'
export type { RouteTable } from './routing/table.ts'
