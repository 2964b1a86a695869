import type { PluginObj } from '@babel/core'
import type { Builders } from '../emit/nodes'
import { PACKAGE_NAME } from '../support/package-name'
import type { ModdefOptions, NamedPlugin } from './options'

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest loads each plugin just to make its cache keys.
const loadCompiler = (): typeof import('./babel/expand-program') => require('./babel/expand-program')

/** The macro as a plain Babel plugin, for projects without babel-plugin-macros. */
function moddef(api: object, inlineOptions?: ModdefOptions): NamedPlugin {
  const { types } = api as { types: Builders }
  const plugin: PluginObj & NamedPlugin = {
    name: PACKAGE_NAME,
    visitor: { Program: (_, state) => loadCompiler().expandProgram({ types, state, inlineOptions }) },
  }
  return plugin
}

export = moddef
