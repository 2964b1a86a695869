import type { LoaderContext } from 'webpack'
import { defaultEnvName } from '../../project'
import { type LoaderOptions, transformFile } from './transform'

/** For webpack and Turbopack. It must be the first loader to see a file. */
function loader(this: LoaderContext<LoaderOptions>, code: string, map?: string): void {
  const { envName, options, parserPlugins } = this.getOptions()
  const byMode = this.mode === 'production' && !process.env.BABEL_ENV ? 'production' : defaultEnvName()
  const build = {
    cwd: this.rootContext,
    envName: envName ?? byMode,
    caller: { name: 'webpack', target: this.target },
    inlineOptions: options,
    parserPlugins,
  }
  const transform = transformFile(build, this.resourcePath, code)
  if (!transform) return this.callback(null, code, map)
  // No cache of webpack's sees a variable change.
  this.cacheable(false)
  for (const file of transform.watched.files) this.addDependency(file)
  for (const file of transform.watched.missing) this.addMissingDependency(file)
  for (const folder of transform.watched.folders) this.addContextDependency(folder)
  const result = transform.finish((message) =>
    this.emitWarning(Object.assign(new Error(message), { stack: '' })),
  )
  // Turbopack takes no instance of a class.
  this.callback(null, result?.code ?? code, result ? (JSON.parse(result.map.toString()) as string) : map)
}

export = loader
