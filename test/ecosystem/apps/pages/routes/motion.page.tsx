import { motion } from 'motion/react'
import { useState } from 'react'

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <motion.button animate={{ x: count * 10 }} onClick={() => setCount(count + 1)}>
      Clicked {count}
    </motion.button>
  )
}
