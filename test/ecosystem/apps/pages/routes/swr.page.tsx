import useSWR from 'swr'

export default function Page() {
  const { data } = useSWR('/fruit', async (url) => (await fetch(url)).json())
  return <output>{data?.fruit}</output>
}
