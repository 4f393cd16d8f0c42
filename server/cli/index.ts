import type { Commands } from './command.ts'
import { main } from './main.ts'

const COMMANDS: Commands = {
  create: () => import('./commands/create.ts'),
  routes: () => import('./commands/routes.ts'),
  explain: () => import('./commands/explain.ts'),
  openapi: () => import('./commands/openapi.ts'),
  sync: () => import('./commands/sync.ts'),
  check: () => import('./commands/check.ts'),
  run: () => import('./commands/run.ts'),
}

await main(COMMANDS, process.argv.slice(2))
