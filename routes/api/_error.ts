import type { AppError } from 'espalier'

// Errors in this folder are JSON even for a browser, which would otherwise get the error page at the root.
export default (error: AppError) => error.toJSON()
