import type { MacroParams } from 'babel-plugin-macros'
import { startOf } from '../../diagnostics/source'
import { spanOf } from '../../outline'
import { expandProgram, importsMacro, refuseRequire, sourceOf } from './expand-program'

/** The first import of the macro expands the whole file and removes the others, so this runs once. */
export function runMacro({ references, state, babel, source: specifier }: MacroParams): {
  keepImports: true
} {
  if (!importsMacro(state, specifier)) {
    const [reference] = Object.values(references).flat()
    throw refuseRequire(reference ? spanOf(sourceOf(state), reference.node) : startOf(sourceOf(state)))
  }
  const inlineOptions = (state.opts as { moddef?: unknown }).moddef
  expandProgram({ types: babel.types, state, inlineOptions, specifier })
  return { keepImports: true }
}
