import { Button, MantineProvider } from '@mantine/core'
import '@mantine/core/styles.css'
import { useState } from 'react'
import './_lib/own.css'

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <MantineProvider>
      <Button className="own" onClick={() => setCount(count + 1)}>
        Clicked {count}
      </Button>
    </MantineProvider>
  )
}
