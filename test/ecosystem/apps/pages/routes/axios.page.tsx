import axios from 'axios'
import { useEffect, useState } from 'react'

export default function Page() {
  const [fruit, setFruit] = useState('')
  useEffect(() => void axios.get('/fruit').then(({ data }) => setFruit(data.fruit)), [])
  return <output>{fruit}</output>
}
