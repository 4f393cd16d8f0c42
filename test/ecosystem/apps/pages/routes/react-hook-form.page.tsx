import { useForm } from 'react-hook-form'

export default function Page() {
  const { register, handleSubmit, formState } = useForm<{ fruit: string }>()
  return (
    <form onSubmit={handleSubmit(() => {})}>
      <input {...register('fruit', { required: 'Name a fruit' })} />
      <button>Open</button>
      <p role="alert">{formState.errors.fruit?.message}</p>
    </form>
  )
}
