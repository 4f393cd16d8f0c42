-- A database as version 1 left it. Never edit this: every later version must still open it.
BEGIN TRANSACTION;
CREATE TABLE "kysely_migration" ("name" varchar(255) not null primary key, "timestamp" varchar(255) not null);
INSERT INTO "kysely_migration" VALUES('001-initial','2026-12-20T01:47:36.253Z');
CREATE TABLE "kysely_migration_lock" ("id" varchar(255) not null primary key, "is_locked" integer default 0 not null);
INSERT INTO "kysely_migration_lock" VALUES('migration_lock',0);
CREATE TABLE "users" ("id" text not null primary key, "email" text not null unique, "password_hash" text not null, "created_at" text not null);
INSERT INTO "users" VALUES('bef4762c-91e0-45de-b18b-128c39be3534','first@example.com','scrypt$32768$8$3$70JW1jDlZKYDYljDxJ8-Fw$Hsylbbfk-Hw6B5Xw9xdPqMntfrSgDSPxf8mPkFMciOk','2026-12-20T01:47:37.114Z');
CREATE TABLE "notes" ("id" text not null primary key, "user_id" text not null references "users" ("id") on delete cascade, "title" text not null, "text" text not null, "folder" text not null, "created_at" text not null, "updated_at" text not null);
INSERT INTO "notes" VALUES('6a557691-f5a4-4cf6-b10d-8edb0648c881','bef4762c-91e0-45de-b18b-128c39be3534','Pears 🍐','Prune in July.
Don''t cut the leader.','garden/pears','2026-12-20T01:47:37.174Z','2026-12-20T01:47:37.174Z');
CREATE TABLE "sessions" ("token_hash" text not null primary key, "user_id" text not null references "users" ("id") on delete cascade, "created_at" text not null, "expires_at" text not null);
INSERT INTO "sessions" VALUES('fb2d1787d6f95bf8a69443a3f0e67e8d93583cf641067faa376f715a98bf5823','bef4762c-91e0-45de-b18b-128c39be3534','2026-12-20T01:47:37.150Z','2027-01-19T01:47:37.150Z');
CREATE INDEX "sessions_by_user" on "sessions" ("user_id");
CREATE INDEX "sessions_by_expiry" on "sessions" ("expires_at");
CREATE INDEX "notes_by_age" on "notes" ("user_id", "created_at", "id");
CREATE INDEX "notes_by_title" on "notes" ("user_id", "title", "id");
COMMIT;
