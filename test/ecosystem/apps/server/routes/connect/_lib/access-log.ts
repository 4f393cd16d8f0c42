export const accessLog: string[] = []
