export const up = (knex) => knex.schema.createTable('baskets', (table) => table.string('fruit'))
export const down = (knex) => knex.schema.dropTable('baskets')
