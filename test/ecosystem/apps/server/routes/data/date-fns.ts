import { format } from 'date-fns'
import { fr } from 'date-fns/locale'

export const GET = () => format(new Date(2020, 6, 1), 'MMMM', { locale: fr })
