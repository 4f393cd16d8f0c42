import dayjs from 'dayjs'
import utc from 'dayjs/plugin/utc'

dayjs.extend(utc)

export const GET = () => dayjs.utc(0).format('YYYY-MM-DD HH')
