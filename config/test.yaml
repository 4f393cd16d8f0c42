logging:
  level: error

database:
  url: 'sqlite::memory:'

auth:
  password_cost: 4
  attempts:
    limit: 1000
