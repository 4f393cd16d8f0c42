import '@fontsource/inter/latin-400.css'
import { useState } from 'react'
import styles from './_lib/button.module.scss'

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <button className={styles.button} onClick={() => setCount(count + 1)}>
      Clicked {count}
    </button>
  )
}
