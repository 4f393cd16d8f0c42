import { createSchema, createYoga } from 'graphql-yoga'

const schema = createSchema({
  typeDefs: 'type Query { greet(name: String!): String } type Subscription { count: Int }',
  resolvers: {
    Query: { greet: (_root, { name }) => `Hello, ${name}` },
    Subscription: {
      count: {
        async *subscribe() {
          for (const count of [1, 2]) yield { count }
        },
      },
    },
  },
})

export default createYoga({ schema, graphiql: false })
