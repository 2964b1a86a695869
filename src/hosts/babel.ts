import type { PluginObj, PluginPass } from '@babel/core'
import { error } from '../diagnostics/diagnostic'
import { MacroError } from '../diagnostics/macro-error'
import type { Builders } from '../emit/nodes'
import { importsOf } from '../outline/imports'
import { PACKAGE_NAME, REQUIRE_REFUSED, RIGHT_IMPORT } from '../outline/templates'
import { expandProgram, sourceOf } from './babel/expand-program'
import type { ModdefOptions, NamedPlugin } from './options'

/** The macro as a plain Babel plugin, for projects without babel-plugin-macros. */
function moddef(api: object, options?: ModdefOptions): NamedPlugin {
  const { types } = api as { types: Builders }
  const plugin: PluginObj & NamedPlugin = {
    name: PACKAGE_NAME,
    visitor: {
      Program({ node }, state) {
        const isImported = node.body.some(
          (each) => each.type === 'ImportDeclaration' && each.source.value === PACKAGE_NAME,
        )
        if (isImported) expandProgram({ types, state, inlineOptions: options })
        else refuseRequire(state)
      },
    },
  }
  return plugin
}

function refuseRequire(state: PluginPass): void {
  const source = sourceOf(state)
  const imports = source.text.includes(PACKAGE_NAME) ? importsOf(source, state.file.ast.program.body) : []
  const required = imports.find(({ specifier, kind }) => specifier === PACKAGE_NAME && kind === 'require')
  if (required)
    throw new MacroError([error('invalid-form', REQUIRE_REFUSED, required.span, { help: RIGHT_IMPORT })])
}

export = moddef
