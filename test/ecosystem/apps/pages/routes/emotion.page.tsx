import styled from '@emotion/styled'
import { useState } from 'react'

const Button = styled.button({ color: '#010203' })

export default function Page() {
  const [count, setCount] = useState(0)
  return <Button onClick={() => setCount(count + 1)}>Clicked {count}</Button>
}
