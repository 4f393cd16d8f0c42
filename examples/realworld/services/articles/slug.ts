import { randomBytes } from 'node:crypto'

/** The random end lets titles repeat, and keeps an article called "Feed" from taking the feed's URL. */
export function slugOf(title: string): string {
  const plain = title.normalize('NFKD').replaceAll(/\p{M}/gu, '').toLowerCase()
  const words = plain.slice(0, 80).match(/[a-z\d]+/g) ?? []
  return [...words, randomBytes(5).toString('hex')].join('-')
}
