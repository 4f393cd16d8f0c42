import CountUp from 'react-countup'

export default function Page() {
  return (
    <output>
      <CountUp end={30} duration={0.1} />
    </output>
  )
}
