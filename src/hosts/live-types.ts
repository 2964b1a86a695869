import { Worker } from 'node:worker_threads'
import { ownFile } from '../own-folder'

/**
 * Keeps a project's generated types current, if it has any, until the result is called or the process ends. The work is
 * done in another thread, so that it never holds up the development server.
 */
export function keepTypesCurrent(folder: string): () => void {
  const worker = new Worker(ownFile('cli/types-worker.js'), {
    workerData: folder,
    execArgv: process.versions.pnp ? undefined : [],
  })
  worker.on('error', (cause) =>
    console.warn(`moddef.macro no longer keeps the types current: ${cause.message}`),
  )
  worker.unref()
  return () => void worker.terminate()
}
