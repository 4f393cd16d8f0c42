database:
  # A file under the working directory, or postgres://user:password@host/database
  url: sqlite:data/app.db
  # PostgreSQL connections, for each process.
  pool_size: 10
  # Seconds that a query may wait for SQLite's write lock, or take on PostgreSQL.
  timeout: 5

redis:
  # Set this, and all processes share one rate limit.
  # url: redis://127.0.0.1:6379

auth:
  session_days: 30
  # One more doubles the time and memory that a password's hash takes. 15 is 32 MiB.
  password_cost: 15
  # How often one address may sign in or register in `window` seconds.
  attempts:
    limit: 10
    window: 60
