import type { LoadFnOutput, LoadHook } from 'node:module'
import { fileURLToPath } from 'node:url'

/** A program with no barrel never loads the compiler. */
export function expandText(file: string, text: string, isImported = false): string {
  if (!text.includes('moddef.macro') || !/\.([cm]?[jt]s|[jt]sx)$/.test(file)) return text
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (require('./expand-source') as typeof import('./expand-source')).expandSource(file, text, isImported)
}

/** As in the other hosts, a package ships compiled. */
export const isOwnFile = (file: string): boolean =>
  !/[\\/]node_modules[\\/]/.test(file) && !file.startsWith(OWN_FOLDER)

/** This package's own files mention the macro too, and are not in node_modules where it is linked. */
const OWN_FOLDER = __dirname.replace(/hosts.node$/, '')

export function expandLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const file = url.startsWith('file:') ? fileURLToPath(url) : undefined
  if (!file || !loaded.source || !isOwnFile(file)) return loaded
  const text = typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source)
  const source = expandText(file, text, !loaded.format?.startsWith('commonjs'))
  return source === text ? loaded : { ...loaded, source }
}

/** For `module.register`, which runs it in a thread of its own. */
export const load: LoadHook = async (url, context, nextLoad) =>
  expandLoaded(url, await nextLoad(url, context))
