import { createMacro, type MacroParams } from 'babel-plugin-macros'
import { expandProgram } from './hosts/babel/expand-program'

// The first import of the macro expands the whole file and removes the others, so this runs once.
const macro = createMacro(({ state, babel, source: specifier }) => {
  const inlineOptions = (state.opts as { moddef?: unknown }).moddef
  expandProgram({ types: babel.types, state, inlineOptions, specifier })
  return { keepImports: true }
}) as (call: MacroParams) => unknown

function refuseUncompiled(): never {
  throw new Error(
    'moddef.macro ran without being compiled. It is a Babel macro: install babel-plugin-macros, ' +
      'add "plugins": ["macros"] to your Babel config, and have Babel compile this file. ' +
      'In Jest that takes babel-jest, since ts-jest and @swc/jest do not run Babel.',
  )
}

/**
 * Declares this file's modules, which become plain imports and exports at build time.
 *
 * @example
 * moddef`flat(pub) mod { system, filters }, pub mod analysis, mod plot for cfg(test)`
 */
function moddef<Scope = Record<string, unknown>>(declarations: TemplateStringsArray): Scope
function moddef(call: unknown): unknown {
  const isFromBabel = (call as { isBabelMacrosCall?: boolean } | undefined)?.isBabelMacrosCall
  return isFromBabel ? macro(call as MacroParams) : refuseUncompiled()
}

/**
 * Becomes `true` or `false` at build time.
 *
 * @example
 * if (cfg`feature = "charts"`) drawCharts()
 */
moddef.cfg = refuseUncompiled as (predicate: TemplateStringsArray) => boolean

/**
 * Declares an inline module `prelude` that holds the members of other modules.
 *
 * @example
 * prelude`pub mod pub use shapes, colors; pub use crate::units;`
 */
moddef.prelude = refuseUncompiled as <Scope = Record<string, unknown>>(clauses: TemplateStringsArray) => Scope

// For TypeScript and its output without `esModuleInterop`.
moddef.default = moddef as <Scope = Record<string, unknown>>(declarations: TemplateStringsArray) => Scope

// Node finds the named exports of CommonJS by reading assignments such as this one.
module.exports.cfg = moddef.cfg
module.exports.prelude = moddef.prelude
Object.assign(moddef, macro)

export = moddef
