import { ROOT_FLAG, type Command } from '../command.ts'
import { json, warn } from '../terminal.ts'

export const command: Command = {
  summary: 'Print the OpenAPI 3.1 document',
  flags: { '--json': 'Print JSON, as it does anyway', ...ROOT_FLAG },
  examples: ['openapi > openapi.json'],
  isIsolated: true,

  async run() {
    const { readApp } = await import('../read-app.ts')
    const { buildDocument, loadEndpoints } = await import('../../runtime/openapi/document.ts')
    const { servedOptions } = await import('../../runtime/openapi/index.ts')
    const { source, config, report, compileRoutes } = await readApp()
    await compileRoutes()
    try {
      const endpoints = await loadEndpoints(source)
      const name = config?.name ?? source.name
      return { output: json(buildDocument(endpoints, { name, base: source.base }, servedOptions())), status: 0 }
    } catch (error) {
      const status = report(error instanceof AggregateError ? error.errors : [error])
      warn('No document was printed, because it would lack these routes.')
      return { output: '', status }
    }
  },
}
