import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fixture } from '../support/fixture.ts'
import { JOURNAL, journalOf, PATIENT, pause, serviceSource } from '../support/sources.ts'

const SERVICES = { db: [], notes: ['db'], mail: [] }
/** Each version of a module holds this much, so that one that is never freed shows in the heap. */
const BALLAST = 'const ballast = new Array(100_000).fill(0.5); export const size = () => ballast.length'

const routeSource = (version: number) => `${BALLAST}
export async function GET({ services: { db, notes, mail } }) {
  ${pause(5)}
  return { version: ${version}, live: db.live && notes.live && mail.live }
}`
const versionOf = (name: string, version: number) =>
  serviceSource(name, { needs: SERVICES[name], imports: `${BALLAST} // ${version}` })

test(
  '200 random saves, with requests in flight, leave one of each service, the right routes and a level heap',
  { timeout: 180_000 },
  async () => {
    const app = fixture({
      ...JOURNAL,
      ...Object.fromEntries(Object.keys(SERVICES).map((name) => [`services/${name}.ts`, versionOf(name, 0)])),
      'routes/heap.ts': 'export const GET = () => (gc(), process.memoryUsage().heapUsed)',
    })
    const server = await app.dev({ NODE_OPTIONS: '--expose-gc' })
    const names = ['a', 'b', 'c', 'x/a', 'x/b', 'y/a']
    const routes = new Map<string, number>()
    const save = (name: string, version: number) =>
      app.write({ [`routes/${name}.ts`]: routeSource(routes.set(name, version).get(name)!) })

    const usedAfterStop: string[] = []
    const finished = new AbortController()
    const traffic = [0, 1, 2].map(async (i) => {
      while (!finished.signal.aborted) {
        const { text } = await server.send(`GET /${names[i++ % names.length]}`)
        if (text.includes('"live":false')) usedAfterStop.push(text)
        await sleep(5)
      }
    })

    onTestFinished(async () => {
      finished.abort()
      await Promise.all(traffic)
    })

    const act = async (
      [action, name, other, service, gap]: [string, string, string, string, number],
      version: number,
    ) => {
      if (action === 'save') save(name, version)
      else if (action === 'service') app.write({ [`services/${service}.ts`]: versionOf(service, version) })
      else if (action === 'delete' && routes.delete(name)) app.remove(`routes/${name}.ts`)
      else if (action === 'rename' && routes.has(name) && name !== other) {
        save(other, routes.get(name)!)
        fs.renameSync(app.path(`routes/${name}.ts`), app.path(`routes/${other}.ts`))
        routes.delete(name)
      } else if (action.startsWith('break')) {
        const file = {
          'break route': `routes/${name}.ts`,
          'break service': `services/${service}.ts`,
          'break tree': 'routes/_oops.ts',
        }[action]!
        app.write({ [file]: 'export const = (' })
        await sleep(gap)
        if (action === 'break route') save(name, version)
        else if (action === 'break service') app.write({ [file]: versionOf(service, version) })
        else app.remove(file)
      }
      await sleep(gap)
    }

    const settle = async () => {
      await sleep(400)
      await vi.waitFor(async () => {
        for (const name of names) {
          expect(await server.send(`GET /${name}`), name).toMatchObject(
            routes.has(name) ? { body: { version: routes.get(name), live: true } } : { status: 404 },
          )
        }
      }, PATIENT)
      return Number((await server.send('GET /heap')).body) / 2 ** 20
    }

    const actions = fc.constantFrom(
      'save',
      'save',
      'save',
      'service',
      'delete',
      'rename',
      'break route',
      'break service',
      'break tree',
    )
    const step = fc.tuple(
      actions,
      fc.constantFrom(...names),
      fc.constantFrom(...names),
      fc.constantFrom(...Object.keys(SERVICES)),
      fc.constantFrom(0, 10, 40, 80),
    )
    const heaps: number[] = []
    for (const [index, one] of fc.sample(step, { seed: 7, numRuns: 200 }).entries()) {
      await act(one, index + 1)
      if (index % 50 === 49) heaps.push(await settle())
    }
    finished.abort()
    await Promise.all(traffic)

    expect(usedAfterStop).toEqual([])
    for (const name of Object.keys(SERVICES)) {
      const own = journalOf(app).filter((line) => line.endsWith(` ${name}`))
      expect(own.join()).toMatch(new RegExp(`^start ${name}(?:,stop ${name},start ${name})+$`))
    }
    // Keeping every version would add more than 60 MB over the last 150 steps.
    expect(heaps.at(-1)! - heaps[0], `heaps in MB: ${heaps.join(', ')}`).toBeLessThan(15)
  },
)
