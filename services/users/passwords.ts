import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'

/** Gives `scrypt$N$r$p$salt$key`. A hash holds its own parameters, so it still works after the cost is raised. */
export async function hashPassword(password: string, cost: number) {
  const [N, r, p] = [2 ** cost, 8, 3]
  const salt = randomBytes(16)
  const key = await derive(password, salt, N, r, p)
  return ['scrypt', N, r, p, salt.toString('base64url'), key.toString('base64url')].join('$')
}

export async function verifyPassword(password: string, hash: string) {
  const [, N, r, p, salt, key] = hash.split('$')
  const given = await derive(password, Buffer.from(salt, 'base64url'), Number(N), Number(r), Number(p))
  return timingSafeEqual(given, Buffer.from(key, 'base64url'))
}

function derive(password: string, salt: Buffer, N: number, r: number, p: number) {
  return new Promise<Buffer>((resolve, reject) => {
    // Keyboards differ in how they encode a letter such as é.
    scrypt(password.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 256 * N * r }, (error, key) =>
      error ? reject(error) : resolve(key),
    )
  })
}
