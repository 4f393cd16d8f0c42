import ejs from 'ejs'
import templates from '../../templates?path'

export const GET = () => ejs.renderFile(`${templates}/welcome.ejs`, { fruit: 'pear' })
