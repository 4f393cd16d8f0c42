import type { Commands } from './command.ts'
import { main } from './main.ts'

const COMMANDS: Commands = {
  sync: () => import('./commands/sync.ts'),
  run: () => import('./commands/run.ts'),
}

await main(COMMANDS, process.argv.slice(2))
