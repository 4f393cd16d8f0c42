import { useState } from 'react'
import DatePicker from 'react-datepicker'
import 'react-datepicker/dist/react-datepicker.css'

export default function Page() {
  const [date, setDate] = useState<Date | null>(new Date(2020, 6, 1))
  return <DatePicker selected={date} onChange={setDate} />
}
