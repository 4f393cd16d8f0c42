/** Runs `work`, and rejects if it has not finished in time. The work itself goes on. */
export async function withinTime<T>(work: () => T, ms: number): Promise<Awaited<T>> {
  let timer: NodeJS.Timeout | undefined
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`It did not finish within ${ms / 1000} s`)), Math.min(ms, 2 ** 31 - 1))
  })
  try {
    return await Promise.race([work(), late])
  } finally {
    clearTimeout(timer)
  }
}
