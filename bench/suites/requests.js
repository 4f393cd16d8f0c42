import { bare } from '../apps/bare.js'
import { espalier } from '../apps/espalier.js'
import { fastify } from '../apps/fastify.js'
import { HANDLERS } from '../apps/shape.js'
import { checkouts, field, ours } from '../support/contenders.js'
import { entrant, race } from '../support/race.js'

const NAMES = ['literal path', 'two params', 'three middleware', 'validated POST', '404']

function raceField(kind) {
  const entrants = field(kind).map((contender) => entrant(contender, HANDLERS))
  return race(`Server CPU time a request, as a multiple of ${entrants[0].label}`, entrants, NAMES)
}

export const requests = () => raceField('node')
export const bun = () => raceField('bun')

export function stack() {
  const entrants = [bare, fastify, ...checkouts(espalier)].map((each) => entrant(each, HANDLERS, { stack: true }))
  const title = 'With a request id, a log line, security headers and an origin check'
  return race(title, entrants, ['literal path', 'validated POST'])
}

export function size() {
  const entrants = [100, 10_000].map((handlers) => entrant(ours(espalier), handlers, { label: `${handlers} routes` }))
  return race('Espalier at two sizes', entrants, ['literal path', 'two params'])
}
