import { Bar, BarChart } from 'recharts'

export default function Page() {
  return (
    <BarChart width={300} height={200} data={[{ crop: 3 }, { crop: 5 }]}>
      <Bar dataKey="crop" isAnimationActive={false} />
    </BarChart>
  )
}
