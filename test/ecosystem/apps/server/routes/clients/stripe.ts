import Stripe from 'stripe'
import { route } from './$stripe'

export const GET = route(async ({ config }) => {
  const { hostname, port } = new URL(config.upstream)
  const stripe = new Stripe('sk_test_made_up', { host: hostname, port, protocol: 'http', telemetry: false })
  return (await stripe.customers.create({ name: 'pear' })).name
})
