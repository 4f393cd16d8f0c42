import Handlebars from 'handlebars'
import source from '../../templates/welcome.hbs?raw'

export const GET = () => Handlebars.compile(source)({ fruit: 'pear' })
