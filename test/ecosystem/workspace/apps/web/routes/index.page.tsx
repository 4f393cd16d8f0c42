import { Counter } from '@orchard/ui'

export default function Home() {
  return <Counter label="pears" />
}
