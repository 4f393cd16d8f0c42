database:
  file: ':memory:'
logging:
  level: error
