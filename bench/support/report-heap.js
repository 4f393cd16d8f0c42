// Loaded into a server with --expose-gc. On SIGUSR2 it writes how many bytes survive a full collection.
import fs from 'node:fs'

process.on('SIGUSR2', () => {
  globalThis.gc()
  fs.writeFileSync('heap.txt', String(process.memoryUsage().heapUsed))
})
