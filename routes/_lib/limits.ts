/** Lengths that both the schemas and the forms use. A page may import this file, which has no server code. */
export const LIMITS = { email: 254, minPassword: 8, password: 200, title: 200, folder: 200, text: 20_000, search: 200 }
