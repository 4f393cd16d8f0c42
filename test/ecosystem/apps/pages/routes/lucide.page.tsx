import { Apple } from 'lucide-react'
import { useState } from 'react'

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <button onClick={() => setCount(count + 1)}>
      <Apple />
      Clicked {count}
    </button>
  )
}
