import type { MacroParams } from 'babel-plugin-macros'
import { error } from '../../diagnostics/diagnostic'
import { MacroError } from '../../diagnostics/macro-error'
import { startOf } from '../../diagnostics/source'
import { spanOf } from '../../outline/ast'
import { REQUIRE_REFUSED, RIGHT_IMPORT } from '../../outline/templates'
import { expandProgram, sourceOf } from './expand-program'

/** The first import of the macro expands the whole file and removes the others, so this runs once. */
export function runMacro({ references, state, babel, source: specifier }: MacroParams): {
  keepImports: true
} {
  const isImported = state.file.ast.program.body.some(
    (node) => node.type === 'ImportDeclaration' && node.source.value === specifier,
  )
  if (!isImported) {
    const source = sourceOf(state)
    const [reference] = Object.values(references).flat()
    const span = reference ? spanOf(source, reference.node) : startOf(source)

    throw new MacroError([error('invalid-form', REQUIRE_REFUSED, span, { help: RIGHT_IMPORT })])
  }
  const inlineOptions = (state.opts as { moddef?: unknown }).moddef
  expandProgram({ types: babel.types, state, inlineOptions, specifier })
  return { keepImports: true }
}
