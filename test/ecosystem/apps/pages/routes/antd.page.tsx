import { Button, ConfigProvider } from 'antd'
import frFR from 'antd/locale/fr_FR'
import { useState } from 'react'

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <ConfigProvider locale={frFR} theme={{ token: { colorText: '#010203', motion: false } }}>
      <Button onClick={() => setCount(count + 1)}>Clicked {count}</Button>
    </ConfigProvider>
  )
}
