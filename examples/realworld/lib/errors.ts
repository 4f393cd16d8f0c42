import { AppError } from 'espalier'

const about = (field: string, error: AppError) => error.withFieldErrors([{ field, message: error.message }])

export const unauthorized = (field: string, message: string): AppError => about(field, AppError.unauthorized(message))
export const forbidden = (thing: string): AppError => about(thing, AppError.forbidden('forbidden'))
export const notFound = (thing: string): AppError => about(thing, AppError.notFound('not found'))
export const taken = (field: string): AppError => about(field, AppError.conflict('has already been taken'))
