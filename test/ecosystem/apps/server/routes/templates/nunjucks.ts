import nunjucks from 'nunjucks'
import templates from '../../templates?path'

export const GET = () => nunjucks.configure(templates).render('welcome.njk', { fruit: 'pear' })
