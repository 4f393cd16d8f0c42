import { createSchema, createYoga } from 'graphql-yoga'
import { route } from './$graphql'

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

const yoga = createYoga({ schema, graphiql: false })

export default route(({ req }) => yoga.fetch(req))
