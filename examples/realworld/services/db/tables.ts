import type { Generated, Kysely } from 'kysely'

/** Times are ISO 8601 in UTC, which sorts as text. */
interface Times {
  createdAt: string
  updatedAt: string
}

export interface Tables {
  users: {
    id: Generated<number>
    username: string
    email: string
    passwordHash: string
    bio: string | null
    image: string | null
  }
  sessions: { tokenHash: string; userId: number; expiresAt: string }
  follows: { followerId: number; followedId: number }
  articles: Times & {
    id: Generated<number>
    authorId: number
    slug: string
    title: string
    description: string
    body: string
  }
  tags: { articleId: number; name: string }
  favorites: { articleId: number; userId: number }
  comments: Times & { id: Generated<number>; articleId: number; authorId: number; body: string }
}

export type Db = Kysely<Tables>

export const CREATE_TABLES = `
  create table if not exists users (
    id integer primary key,
    username text not null unique collate nocase,
    email text not null unique collate nocase,
    passwordHash text not null,
    bio text,
    image text
  );
  create table if not exists sessions (
    tokenHash text primary key,
    userId integer not null references users,
    expiresAt text not null
  );
  create table if not exists follows (
    followerId integer not null references users,
    followedId integer not null references users,
    primary key (followerId, followedId)
  );
  create table if not exists articles (
    id integer primary key autoincrement,
    authorId integer not null references users,
    slug text not null unique,
    title text not null,
    description text not null,
    createdAt text not null,
    updatedAt text not null,
    body text not null
  );
  create table if not exists tags (
    articleId integer not null references articles on delete cascade,
    name text not null,
    primary key (articleId, name)
  );
  create table if not exists favorites (
    articleId integer not null references articles on delete cascade,
    userId integer not null references users,
    primary key (articleId, userId)
  );
  create table if not exists comments (
    id integer primary key autoincrement,
    articleId integer not null references articles on delete cascade,
    authorId integer not null references users,
    createdAt text not null,
    updatedAt text not null,
    body text not null
  );
  create index if not exists sessionsByUser on sessions (userId);
  create index if not exists articlesByAuthor on articles (authorId);
  create index if not exists tagsByName on tags (name);
  create index if not exists favoritesByUser on favorites (userId);
  create index if not exists commentsByArticle on comments (articleId);
`
