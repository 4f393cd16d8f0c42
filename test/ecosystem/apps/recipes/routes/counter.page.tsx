import { createTRPCClient, httpBatchStreamLink } from '@trpc/client'
import { useState } from 'react'
import type { Router } from './trpc/_lib/router.ts'

const trpc = createTRPCClient<Router>({ links: [httpBatchStreamLink({ url: '/trpc' })] })

export default function Counter() {
  const [count, setCount] = useState<number>()
  async function add() {
    await trpc.add.mutate({ text: 'Prune in July' })
    setCount(await trpc.count.query())
  }
  return (
    <>
      <button onClick={add}>Add a note</button>
      <output>{count}</output>
    </>
  )
}
