import { renderFile } from 'pug'
import template from '../../templates/welcome.pug?path'

export const GET = () => renderFile(template, { fruit: 'pear' })
