import { AppError } from 'espalier'

// Takes whatever no route under /api does, in place of the not-found page at the root.
export default () => AppError.notFound('There is no such endpoint. /openapi.json lists them').toJSON()
