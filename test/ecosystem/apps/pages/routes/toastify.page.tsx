import { toast, ToastContainer } from 'react-toastify'

export default function Page() {
  return (
    <>
      <button onClick={() => toast('Name a fruit')}>Open</button>
      <ToastContainer />
    </>
  )
}
