import { defineService } from 'espalier'

// What `start` returns is `services.greeter`. It keeps running while you edit routes, so connections and state go here.
export default defineService({
  start: () => ({ greet: (name: string) => `Hello, ${name}!` }),
})
