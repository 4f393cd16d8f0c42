import { configureStore, createSlice } from '@reduxjs/toolkit'
import { useState } from 'react'
import { Provider, useDispatch, useSelector } from 'react-redux'

const counter = createSlice({ name: 'counter', initialState: 0, reducers: { add: (count) => count + 1 } })

function Counter() {
  const dispatch = useDispatch()
  const count = useSelector((state: number) => state)
  return <button onClick={() => dispatch(counter.actions.add())}>Clicked {count}</button>
}

export default function Page() {
  const [store] = useState(() => configureStore({ reducer: counter.reducer }))
  return (
    <Provider store={store}>
      <Counter />
    </Provider>
  )
}
