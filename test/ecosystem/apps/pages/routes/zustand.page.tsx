import { create } from 'zustand'

const useCount = create<{ count: number; add: () => void }>((set) => ({
  count: 0,
  add: () => set(({ count }) => ({ count: count + 1 })),
}))

export default function Page() {
  const { count, add } = useCount()
  return <button onClick={add}>Clicked {count}</button>
}
