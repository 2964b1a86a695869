import { type Diagnostic, error } from '../diagnostics/diagnostic'
import { type Source, startOf } from '../diagnostics/source'
import { memoize } from '../support/memoize'
import { messageOf } from '../support/text'
import type { Disk } from '../project/disk'
import { isScript } from '../project/file-names'
import { PACKAGE_NAME } from './templates'

/** Past this, searching a text for each name costs more than it saves. */
const MOST_NAMES_TO_SEARCH = 32

/** A way to export a name without spelling it: a star, the macro, CommonJS, an escape, another encoding. */
const HIDES_NAMES = /\bexport\s*(type\s*)?[*/]|moddef|\brequire\b|\\[ux]|\0/

/** A file that is no script has no text. */
export const readSource = memoize((disk: Disk, file: string): { source: Source; fault?: Diagnostic } => {
  try {
    return { source: { file, text: (isScript(file) && disk.read(file)) || '' } }
  } catch (cause) {
    const source = { file, text: '' }
    return {
      source,
      fault: error('unreadable-module', `this file cannot be read: ${messageOf(cause)}`, startOf(source)),
    }
  }
})

/** `false` spares parsing a file to see whether it is a barrel. */
export const mentionsMacro = memoize((disk: Disk, file: string): boolean =>
  readSource(disk, file).source.text.includes(PACKAGE_NAME),
)

/** A search of the text, which spares parsing most modules. `false` is certain. */
export function mayExportAny(disk: Disk, file: string, names: readonly string[]): boolean {
  const { source, fault } = readSource(disk, file)
  if (fault || names.length > MOST_NAMES_TO_SEARCH) return true
  return HIDES_NAMES.test(source.text) || names.some((name) => source.text.includes(name))
}
