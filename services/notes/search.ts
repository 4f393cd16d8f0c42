import { expressionBuilder, sql, SqliteAdapter, type Kysely } from 'kysely'
import type { Tables } from '../db/tables.ts'

/**
 * Holds for a note with every word of `search` in its title or text, in either case. `like` would not do: SQLite knows
 * the case of A to Z only, and PostgreSQL that of its locale. So the pattern spells out each letter: `é` is `[éÉ]`.
 */
export function hasWords(db: Kysely<Tables>, search: string) {
  const where = expressionBuilder<Tables, 'notes'>()
  const content = sql`(title || ' ' || text)`
  function has(word: string) {
    if (!(db.getExecutor().adapter instanceof SqliteAdapter))
      return sql<boolean>`${content} ~ ${anyCase(word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'))}`
    // Several times quicker, where SQLite's own idea of case is enough.
    if (/^\p{ASCII}+$/u.test(word)) return sql<boolean>`instr(lower(${content}), ${word.toLowerCase()}) > 0`
    return sql<boolean>`${content} glob ${`*${anyCase(word.replace(/[*?[]/g, '[$&]'))}*`}`
  }
  // Keyboards differ in how they encode a letter such as é.
  const forms = (word: string) => [...new Set([word, word.normalize('NFC'), word.normalize('NFD')])]
  return where.and((search.match(/\S+/g) ?? []).map((word) => where.or(forms(word).map(has))))
}

function anyCase(pattern: string) {
  return pattern.replace(/\p{Changes_When_Casemapped}/gu, (letter) => {
    const upper = letter.toUpperCase()
    // The last is the form at a word's end, which Greek has. A class holds single letters, so ß goes without its SS.
    const cases = [letter, upper, letter.toLowerCase(), upper.toLowerCase(), `a${upper}`.toLowerCase().slice(1)]
    return `[${[...new Set(cases)].filter((form) => /^.$/u.test(form)).join('')}]`
  })
}
