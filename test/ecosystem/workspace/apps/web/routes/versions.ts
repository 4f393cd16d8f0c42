import { lodashVersion } from '@orchard/ui'
import _ from 'lodash'

export const GET = () => ({ app: _.VERSION, ui: lodashVersion })
