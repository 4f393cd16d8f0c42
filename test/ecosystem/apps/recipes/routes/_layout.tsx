import type { ReactNode } from 'react'
import './_lib/style.css'

export default function Root({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
      </head>
      <body className="p-8">{children}</body>
    </html>
  )
}
