import type { PluginPass } from '@babel/core'
import type * as t from '@babel/types'
import type { Caller } from '../../project'

/** Babel's published types leave these two out. */
export type BabelFile = PluginPass['file'] & {
  get(key: string): unknown
  addHelper(name: string): t.Expression
}

/** How the transforms that follow the macro are set up. */
export interface CommonJsOutput {
  /** Re-exports become plain properties, which a test may replace. */
  readonly isLoose: boolean
  /** `default` and namespaces follow `__esModule`, as they do unless an option says otherwise. */
  readonly hasUsualInterop: boolean
  /** The variables that a JSX transform is told to call. */
  readonly jsxFactories: readonly string[]
}

interface TransformOptions {
  readonly loose?: boolean
  readonly noInterop?: boolean
  readonly importInterop?: unknown
  readonly pragma?: unknown
  readonly pragmaFrag?: unknown
}

const BUNDLERS = /loader|metro|rollup/

/** Absent unless the file becomes CommonJS that Node or Jest will run. A bundler would rather see what is imported. */
export function commonJsOutputOf(
  file: BabelFile,
  { name = '', supportsStaticESM }: Caller,
): CommonJsOutput | undefined {
  if (
    file.get('@babel/plugin-transform-modules-*') !== 'commonjs' ||
    BUNDLERS.test(name) ||
    supportsStaticESM
  )
    return undefined
  const plugins = (file.opts.plugins ?? []) as { key?: string; options?: TransformOptions }[]
  const {
    loose = false,
    noInterop,
    importInterop = 'babel',
  } = plugins.find(({ key }) => key === 'transform-modules-commonjs')?.options ?? {}
  return {
    isLoose: file.opts.assumptions?.constantReexports ?? loose,
    hasUsualInterop: !noInterop && importInterop === 'babel',
    jsxFactories: plugins
      .flatMap(({ options }) => [options?.pragma, options?.pragmaFrag])
      .flatMap((name) => (typeof name === 'string' ? name.split('.', 1) : [])),
  }
}
