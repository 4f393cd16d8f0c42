import type { $ZodType } from 'zod/v4/core'
import { ModuleError } from '../errors/module-error.ts'
import { isZod } from '../schema/zod.ts'
import { Shape } from '../schema/shape.ts'
import { loadDefault, loadFunction } from '../table/load.ts'
import type { AppSource } from '../table/source.ts'
import { appInput } from './app-input.ts'
import { enterEnvironment } from './environment.ts'
import { ConfigFolder, fileLayers } from './files.ts'
import { Layers } from './layers.ts'
import { Findings } from './problems.ts'
import { baseDefaults, baseSchema, type BaseConfig } from './schema.ts'
import { isTree, merge, valueAt } from './tree.ts'
import { Validator } from './validate.ts'
import { addVariables } from './variables.ts'

/** Reads every source, weakest first, and checks the result. Throws a `ConfigError` that lists all that is wrong. */
export async function loadConfig(
  source: AppSource,
  overrides: object = {},
): Promise<{ config: BaseConfig; warnings: string[] }> {
  const findings = new Findings()
  // This comes first, because the app's modules may read `process.env` as they load.
  const environment = enterEnvironment(source, valueAt(overrides, 'environment'), findings)
  const folder = new ConfigFolder(source)
  const base = baseSchema()
  const own = await loadSchema(source)
  const layers = new Layers(new Shape(own ? [base, own] : [base]), findings)

  let isWhole = true
  for (const name of fileLayers(environment.name)) {
    const wasRead = await findings.collect(async () => {
      const file = await folder.read(name)
      if (file) layers.add(file.label, file.data)
    })
    isWhole &&= wasRead
  }
  const { configLoad } = source.table
  if (configLoad) layers.add(configLoad, await runLoader(source, configLoad))
  addVariables(layers, environment.file, ' (.env)', findings)
  addVariables(layers, environment.real, '', findings)
  layers.add('createApp({ config })', { ...overrides })
  // The keys of a file that could not be read would all be reported as missing.
  if (!isWhole) findings.throwIfAny()

  const validator = new Validator(layers, findings, folder.label('default.yaml'))
  const defaults = baseDefaults(source.name, environment.name, source.mode === 'dev')
  const parsed = own && (await validator.parse(own, appInput(layers.values, new Shape([own]), defaults)))
  const builtIn = await validator.parse(base, merge(merge(defaults, layers.values), parsed))
  findings.throwIfAny()
  return { config: merge(builtIn, parsed) as BaseConfig, warnings: findings.warnings }
}

async function loadSchema({ load, table: { configSchema: file } }: AppSource): Promise<$ZodType | undefined> {
  if (!file) return undefined
  const schema = await loadDefault(load, file, 'a zod object')
  if (isZod(schema) && new Shape([schema]).isSection) return schema
  throw new ModuleError(file, 'must export a zod object as its default: export default z.object({ … })')
}

async function runLoader({ load }: AppSource, file: string): Promise<unknown> {
  const loader = await loadFunction<() => unknown>(load, file, 'a function')
  let values: unknown
  try {
    values = await loader()
  } catch (thrown) {
    throw new ModuleError(file, 'failed', thrown)
  }
  if (values == null || isTree(values)) return values
  throw new ModuleError(file, 'must return a plain object of config keys.')
}
