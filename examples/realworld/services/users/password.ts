import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'

/** One of OWASP's settings for scrypt. It takes 16 MiB. */
const COST = { N: 2 ** 14, r: 8, p: 5 }

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, COST, (error, key) => (error ? reject(error) : resolve(key)))
  })
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex')
  return `${salt}:${(await derive(password, salt)).toString('hex')}`
}

/** Does the same work without a hash, so that an unknown email is refused as slowly as a wrong password. */
export async function verifyPassword(password: string, hash = ''): Promise<boolean> {
  const [salt = '', expected] = hash.split(':')
  const key = await derive(password, salt)
  return expected !== undefined && timingSafeEqual(key, Buffer.from(expected, 'hex'))
}
