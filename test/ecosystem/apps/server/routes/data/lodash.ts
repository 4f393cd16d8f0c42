import _ from 'lodash'
import camelCase from 'lodash/camelCase'

export const GET = () => _.chunk([camelCase('pear tree'), 'b', 'c'], 2)
