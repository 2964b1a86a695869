import type { PluginObj } from '@babel/core'
import type { Builders } from '../emit/nodes'
import { PACKAGE_NAME } from '../outline'
import { expandProgram } from './babel/expand-program'
import type { ModdefOptions, NamedPlugin } from './options'

/** The macro as a plain Babel plugin, for projects without babel-plugin-macros. */
function moddef(api: object, inlineOptions?: ModdefOptions): NamedPlugin {
  const { types } = api as { types: Builders }
  const plugin: PluginObj & NamedPlugin = {
    name: PACKAGE_NAME,
    visitor: { Program: (_, state) => expandProgram({ types, state, inlineOptions }) },
  }
  return plugin
}

export = moddef
