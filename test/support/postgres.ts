import { execFile, execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { Client } from 'pg'
import { findProgram, freePort } from './process.ts'

const DEBIAN = '/usr/lib/postgresql'

function findBinaries() {
  const versions = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN).toSorted((a, b) => Number(b) - Number(a)) : []
  const folders = versions.map((version) => `${DEBIAN}/${version}/bin`)
  const found = findProgram(['pg_ctl'], folders)
  if (!found)
    throw new Error("This test needs PostgreSQL's `pg_ctl` on the PATH. On Debian: apt-get install postgresql")
  return path.dirname(found)
}

/** PostgreSQL refuses to run as root. */
function findOwner() {
  if (process.getuid?.() !== 0) return undefined
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }))
  return { uid: id('-u'), gid: id('-g') }
}

/** A real PostgreSQL on a free loopback port, with its files in a temporary folder. */
export class PostgresServer {
  readonly #binaries = findBinaries()
  readonly #owner = findOwner()
  readonly #dir = fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-postgres-'))
  readonly #port: number
  #databases = 0

  /** Gives a running server. Call `dispose` when it is no longer needed. */
  static async create() {
    const server = new PostgresServer(await freePort())
    await server.#run('initdb', '-D data -U postgres -A trust -E UTF8 --no-locale --no-sync'.split(' '))
    await server.start()
    return server
  }

  private constructor(port: number) {
    this.#port = port
    if (this.#owner) fs.chownSync(this.#dir, this.#owner.uid, this.#owner.gid)
  }

  /** Starts it again, on the same port and with the same data. */
  async start() {
    const options = `-p ${this.#port} -h 127.0.0.1 -k '' -c fsync=off`
    await this.#run('pg_ctl', ['start', '-w', '-D', 'data', '-l', 'log', '-o', options])
  }

  /** Ends it as a crash would, with no word to its clients. */
  async stop() {
    if (fs.existsSync(path.join(this.#dir, 'data/postmaster.pid')))
      await this.#run('pg_ctl', ['stop', '-w', '-D', 'data', '-m', 'immediate'])
  }

  /** Makes an empty database, and gives its URL. */
  async database() {
    const name = `test_${++this.#databases}`
    await query(this.#url('postgres'), `create database ${name}`)
    return this.#url(name)
  }

  async dispose() {
    await this.stop()
    fs.rmSync(this.#dir, { recursive: true, force: true })
  }

  #url(database: string) {
    return `postgres://postgres@127.0.0.1:${this.#port}/${database}`
  }

  #run(command: string, args: string[]) {
    return promisify(execFile)(path.join(this.#binaries, command), args, { cwd: this.#dir, ...this.#owner })
  }
}

/** Runs SQL on a connection of its own, and gives the rows. */
export async function query(url: string, sql: string): Promise<Record<string, unknown>[]> {
  const client = new Client(url)
  await client.connect()
  try {
    return (await client.query(sql)).rows
  } finally {
    await client.end()
  }
}
