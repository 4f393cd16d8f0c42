import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { send, type Init } from './client.ts'
import { findProgram, freePort, Process } from './process.ts'

const TEMP_PATHS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`)

function findNginx() {
  const found = findProgram(['nginx']) ?? findProgram(['nginx'], ['/usr/sbin'])
  if (!found) throw new Error('This test needs `nginx` on the PATH. On Debian: apt-get install nginx')
  return found
}

/** A real nginx. A site is what would go in `conf.d/`, and its `listen 80` becomes a free loopback port. */
export class Nginx {
  readonly url: string
  readonly #dir = fs.mkdtempSync(path.join(os.tmpdir(), 'espalier-nginx-'))
  readonly #process: Process

  /** Gives a running server. Call `dispose` when it is no longer needed. */
  static async create(site: string) {
    const nginx = new Nginx(findNginx(), await freePort(), site)
    await nginx.#logged('start worker process ', 1)
    return nginx
  }

  private constructor(command: string, port: number, site: string) {
    this.url = `http://127.0.0.1:${port}`
    // Under root, the workers run as another user, who buffers large bodies here.
    fs.chmodSync(this.#dir, 0o755)
    this.#write(site)
    this.#process = new Process(command, ['-p', this.#dir, '-c', 'nginx.conf', '-e', 'stderr'], this.#dir)
  }

  send = (line: string, init?: Init) => send(this.url, line, init)

  /** Like `nginx -s reload`. Resolves once the old worker takes no more connections. */
  async reload(site: string) {
    const before = this.#count('gracefully shutting down')
    this.#write(site)
    this.#process.child.kill('SIGHUP')
    await this.#logged('gracefully shutting down', before + 1)
  }

  async dispose() {
    await this.#process.kill('SIGTERM')
    fs.rmSync(this.#dir, { recursive: true, force: true })
  }

  #write(site: string) {
    const local = site.replace('listen 80;', `listen ${new URL(this.url).host};`)
    const main = 'daemon off; pid nginx.pid; error_log stderr notice; events {}'
    fs.writeFileSync(
      path.join(this.#dir, 'nginx.conf'),
      `${main}\nhttp { access_log off; ${TEMP_PATHS.join(' ')}\n${local}\n}`,
    )
  }

  #count(text: string) {
    return this.#process.output.split(text).length - 1
  }

  #logged(text: string, times: number) {
    return this.#process.until(() => {
      // After a reload with a wrong config, nginx goes on with the old one.
      if (this.#count('[emerg]') > 0) throw new Error(`nginx failed:\n${this.#process.output}`)
      return this.#count(text) >= times
    })
  }
}
