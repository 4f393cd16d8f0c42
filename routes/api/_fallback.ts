import { AppError } from 'espalier'
import { href } from 'espalier/page'

// Takes whatever no route under /api does, in place of the not-found page at the root.
export default () => AppError.notFound(`There is no such endpoint. ${href('/openapi.json')} lists them`).toJSON()
