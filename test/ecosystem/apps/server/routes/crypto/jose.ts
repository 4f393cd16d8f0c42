import { generateKeyPair, jwtVerify, SignJWT } from 'jose'

export async function GET() {
  const { privateKey, publicKey } = await generateKeyPair('ES256')
  const token = await new SignJWT({ fruit: 'pear' }).setProtectedHeader({ alg: 'ES256' }).sign(privateKey)
  return (await jwtVerify(token, publicKey)).payload
}
