import Button from '@mui/material/Button'
import { createTheme, ThemeProvider } from '@mui/material/styles'
import { Stack } from '@mui/material'
import { useState } from 'react'

const theme = createTheme({ palette: { primary: { main: '#010203' } } })

export default function Page() {
  const [count, setCount] = useState(0)
  return (
    <ThemeProvider theme={theme}>
      <Stack>
        <Button onClick={() => setCount(count + 1)}>Clicked {count}</Button>
      </Stack>
    </ThemeProvider>
  )
}
