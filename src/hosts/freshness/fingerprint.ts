import { isError } from '../../diagnostics/diagnostic'
import type { Expansion } from '../../emit/expansion'

import type { Atom } from '../../lower/predicate'

import type { Context } from '../../project/context'
import { isScript } from '../../project/file-names'
import { moduleNameOf } from '../../project/find-module'
import { digestOf, type Inputs } from '../../project/inputs'
import { hasNoCode, type Entry } from '../../modules/model'
import { realPathOf } from '../../project/resolve-specifier'
import { specifierWriterFor } from '../../project/write-specifier'

/** Equal for two expansions of one text that give the same code. */
export function fingerprintOf({ replacements, insertions, conditions, diagnostics }: Expansion): string {
  const errors = diagnostics.filter(isError).map(({ message }) => message)
  const result = [[...replacements.values()], [...insertions.values()], [...conditions.values()], errors]
  return digestOf(JSON.stringify(result, (key, value: unknown) => (key === 'span' ? undefined : value)))
}

export const isOptionsScript = (file: string): boolean => /babel-plugin-macros(rc|\.config)\.js$/.test(file)

/** Every host has these in its own cache key. */
const FOLLOW_ENV_NAME = ['test', 'debug_assertions', 'env']

/** Whether the file's text and the name of the environment settle the expansion, so that no cache can spoil it. */
export function isSelfContained(
  context: Context,
  { scope }: Expansion,
  inputs: Inputs,
  atoms: readonly Atom[],
): boolean {
  const { disk } = context
  const { file } = scope.outline.source
  const specifierOf = specifierWriterFor(context, file)
  const declared = scope.nested.flatMap(({ entries }) => entries)
  const hasPattern = scope.nested.some(({ body }) => body.hasPattern)
  const isSpeltOut = ({ module, declaration, name }: Entry): boolean =>
    module?.kind !== 'file' ||
    (declaration.kind === 'module' &&
      !hasNoCode({ module }) &&
      specifierOf(module).text.endsWith(`/${(declaration.attributes.path?.text ?? name).split('/').at(-1)}`))
  return (
    !hasPattern &&
    atoms.every(({ kind, name }) => kind === 'setting' && FOLLOW_ENV_NAME.includes(name)) &&
    Object.keys(inputs.files).every(
      (each) => !isScript(each) || isOptionsScript(each) || each === realPathOf(disk, file),
    ) &&
    declared.every(isSpeltOut) &&
    // Beside `x.js`, a new folder `x/` would take over its modules.
    (moduleNameOf(disk, file) === 'index' || !declared.some(({ module }) => module?.kind === 'file'))
  )
}
