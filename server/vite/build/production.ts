import type { Plugin } from 'vite'

/**
 * A build is for production whatever `NODE_ENV` says, in the shell or in `.env`. Otherwise JSX compiles to calls that
 * React's production code lacks, with this machine's paths in them. The app's environment is chosen when it starts.
 */
export function production(): Plugin {
  let given: string | undefined
  return {
    name: 'espalier:production',
    apply: 'build',
    enforce: 'pre',
    config() {
      given = process.env.NODE_ENV
      process.env.NODE_ENV = 'production'
      // Vite keeps what `.env` says of NODE_ENV here, unless it is set already.
      process.env.VITE_USER_NODE_ENV = ''
    },
    // The process may go on to other work, as a test run does.
    buildApp: { order: 'post', handler: () => Promise.resolve(void (process.env.NODE_ENV = given ?? 'production')) },
  }
}
