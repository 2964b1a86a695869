import fs from 'node:fs'
import Module from 'node:module'
import { pathToFileURL } from 'node:url'
import { expandLoaded, expandText, isOwnFile } from './node/hooks'

// For `node --import moddef.macro/register`.

type Loaded = Module.LoadFnOutput
type SyncLoad = (url: string, context: object, nextLoad: (url: string, context: object) => Loaded) => Loaded

const { registerHooks } = Module as { registerHooks?(hooks: { load: SyncLoad }): unknown }

if (registerHooks)
  registerHooks({ load: (url, context, nextLoad) => expandLoaded(url, nextLoad(url, context)) })
else Module.register('./node/hooks.js', pathToFileURL(__filename))

// Those hooks do not see what tsx, or Node 20, reads for `require`. So while a file is being required, the one read of
// that file gives its expansion.
const prototype = Module.prototype as unknown as { load(this: Module, file: string): void }
const loadModule = prototype.load
prototype.load = function (file) {
  if (!isOwnFile(file)) return loadModule.call(this, file)
  const { readFileSync } = fs
  const restore = (): void => void (fs.readFileSync === readOnce && Object.assign(fs, { readFileSync }))
  const readOnce = ((path, options) => {
    if (path !== file) return readFileSync(path, options)
    restore()
    const content = readFileSync(path, options)
    return typeof content === 'string' ? expandText(file, content) : content
  }) as typeof fs.readFileSync
  fs.readFileSync = readOnce
  try {
    loadModule.call(this, file)
  } finally {
    restore()
  }
}
