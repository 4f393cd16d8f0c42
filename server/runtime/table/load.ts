import { ModuleError } from '../errors/module-error.ts'
import { checkDefaultExport } from './exports.ts'
import type { Load, Module } from './table.ts'

// Each loader here gives what a file exports, checked, or throws a ModuleError that names the file.

export async function loadModule(load: Load, file: string): Promise<Module> {
  try {
    return await load(file)
  } catch (thrown) {
    throw thrown instanceof ModuleError ? thrown : new ModuleError(file, 'failed to load', thrown)
  }
}

/** `check` says what is wrong with the names of the file's exports. */
export async function loadChecked(
  load: Load,
  file: string,
  check: (names: string[]) => string | undefined,
): Promise<Module> {
  const module = await loadModule(load, file)
  const problem = check(Object.keys(module))
  if (problem) throw new ModuleError(file, problem)
  return module
}

export async function loadDefault(load: Load, file: string, what: string): Promise<unknown> {
  return (await loadChecked(load, file, (names) => checkDefaultExport(what, names))).default
}

export async function loadFunction<T>(load: Load, file: string, what: string): Promise<T> {
  const value = await loadDefault(load, file, what)
  if (typeof value !== 'function')
    throw new ModuleError(file, `must export ${what} as its default, and exports ${describe(value)}.`)
  return value as T
}

/** A value's kind, for a message. */
export function describe(value: unknown): string {
  return value === undefined || value === null
    ? String(value)
    : typeof value === 'object'
      ? 'an object'
      : `a ${typeof value}`
}
