import type { Span } from '../diagnostics/source'
import type { Context } from '../resolve/context'
import { isTypesOnly } from '../resolve/file-names'
import type { Import, TakenName } from '../resolve/imports'
import type { Module } from '../resolve/model'
import { readOutline } from '../resolve/outline'
import { fileOf } from '../resolve/resolve-import'
import { memoize } from '../support/memoize'
import { scopeIfBarrel } from './declarations'

/** One mention of a module, written by hand or made by the macro. */
export interface Dependency {
  readonly module: Module
  /** Absent for a built-in, and for what cannot be found. */
  readonly file?: string
  readonly kind: Import['kind']
  readonly isTypeOnly: boolean
  /** It is a `mod`, which makes the module a child and so needs no leave to reach it. */
  readonly isDeclaration: boolean
  readonly names: readonly TakenName[]
  readonly span: Span
}

export const dependenciesOf = memoize((context: Context, file: string): Dependency[] => {
  const written = readOutline(context, file).imports.map(({ specifier, ...rest }): Dependency => {
    const module: Module = { kind: 'imported', specifier, importer: file }
    return { ...rest, module, file: fileOf(context, module), isDeclaration: false }
  })
  const declared = (scopeIfBarrel(context, file)?.entries ?? []).map(
    ({ module, declaration: { attributes, span } }): Dependency => ({
      module,
      file: fileOf(context, module),
      kind: attributes.lazy ? 'dynamic' : 'static',
      isTypeOnly: module.kind === 'file' && isTypesOnly(module.path),
      isDeclaration: true,
      names: [],
      span,
    }),
  )
  return [...written, ...declared]
})
