import type { PluginObj } from '@babel/core'
import type { Builders } from '../emit/nodes'
import { PACKAGE_NAME, readImports } from '../outline'
import { expandProgram, importsMacro, refuseRequire, sourceOf } from './babel/expand-program'
import type { ModdefOptions, NamedPlugin } from './options'

/** The macro as a plain Babel plugin, for projects without babel-plugin-macros. */
function moddef(api: object, options?: ModdefOptions): NamedPlugin {
  const { types } = api as { types: Builders }
  const plugin: PluginObj & NamedPlugin = {
    name: PACKAGE_NAME,
    visitor: {
      Program({ node }, state) {
        if (importsMacro(state, PACKAGE_NAME)) return expandProgram({ types, state, inlineOptions: options })
        const source = sourceOf(state)
        const imports = source.text.includes(PACKAGE_NAME) ? readImports(source, node.body) : []
        const required = imports.find(
          ({ module, kind }) => module.specifier === PACKAGE_NAME && kind === 'require',
        )
        if (required) throw refuseRequire(required.span)
      },
    },
  }
  return plugin
}

export = moddef
