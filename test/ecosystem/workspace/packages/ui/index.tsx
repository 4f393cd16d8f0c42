import _ from 'lodash'
import { useState } from 'react'
import './style.css'

export const lodashVersion = _.VERSION

export function Counter({ label }: { label: string }) {
  const [count, setCount] = useState(0)
  return (
    <button className="counter" onClick={() => setCount(count + 1)}>
      {_.capitalize(label)} {count}
    </button>
  )
}
