import favicon from '/favicon.svg'
import type { LayoutProps } from './$_layout'
import { Progress } from './_lib/progress.tsx'
import './_lib/style.css'

export default function Document({ children }: LayoutProps) {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href={favicon} type="image/svg+xml" />
      </head>
      <body>
        <Progress />
        {children}
      </body>
    </html>
  )
}
