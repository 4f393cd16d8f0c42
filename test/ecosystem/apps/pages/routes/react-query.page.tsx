import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query'
import { createClient } from 'espalier/client'
import { useState } from 'react'

function Fruit() {
  const { data } = useQuery({ queryKey: ['fruit'], queryFn: async () => (await createClient().get('/fruit')).data })
  return <output>{data?.fruit}</output>
}

export default function Page() {
  const [client] = useState(() => new QueryClient())
  return (
    <QueryClientProvider client={client}>
      <Fruit />
    </QueryClientProvider>
  )
}
