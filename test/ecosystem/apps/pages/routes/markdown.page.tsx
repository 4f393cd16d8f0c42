import { useState } from 'react'
import Markdown from 'react-markdown'

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <button onClick={() => setCount(count + 1)}>
      <Markdown>{`Clicked *${count}*`}</Markdown>
    </button>
  )
}
