import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { bare, bareBun } from '../apps/bare.js'
import { elysia } from '../apps/elysia.js'
import { espalier, espalierOnBun } from '../apps/espalier.js'
import { fastify } from '../apps/fastify.js'
import { hono, honoOnBun } from '../apps/hono.js'
import { nitro } from '../apps/nitro.js'
import { barePage } from '../pages/bare.js'
import { espalierPage } from '../pages/espalier.js'
import { next } from '../pages/next.js'
import { reactRouter } from '../pages/react-router.js'
import { tanstack } from '../pages/tanstack.js'
import { settings } from './settings.js'

export const BENCH = path.dirname(fileURLToPath(new URL('.', import.meta.url)))
export const REPO = path.dirname(BENCH)

/**
 * A contender has a `name`, the `files` of its app, and the arguments that `build` it, `start` it and run it in `dev`.
 * It may name a `runtime` other than the Node that runs the benchmark, or the `oldestNode` that it supports. The first
 * of each field is the floor.
 */
const FIELDS = {
  node: [bare, fastify, hono, nitro, espalier],
  bun: [bareBun, elysia, honoOnBun, espalierOnBun],
  pages: [barePage, tanstack, reactRouter, next, espalierPage],
}

const names = [...new Set(Object.values(FIELDS).flatMap((field) => field.slice(1).map(({ name }) => name)))]
const unknown = settings.with?.find((name) => !names.includes(name))
if (unknown) throw new Error(`--with has no contender "${unknown}". The contenders are: ${names.join(', ')}.`)

function isWanted({ name, oldestNode = 0 }) {
  if (settings.with) return settings.with.includes(name)
  if (Number.parseInt(process.versions.node) >= oldestNode) return true
  console.log(`${name} is left out: it needs Node ${oldestNode}.`)
  return false
}

/** One of Espalier's apps, on this checkout. */
export const ours = (app) => ({ ...app, checkout: REPO })

/** The same, and then on the checkout of `--against`. */
export function checkouts(app) {
  if (!settings.against) return [ours(app)]
  return [ours(app), { ...app, name: `Espalier in ${settings.against}`, checkout: fs.realpathSync(settings.against) }]
}

/** The floor, the peers and Espalier, as far as `--with` wants them. */
export function field(kind) {
  const [floor, ...others] = FIELDS[kind]
  return [floor, ...others.filter(isWanted).flatMap((app) => (app.name === 'Espalier' ? checkouts(app) : app))]
}
