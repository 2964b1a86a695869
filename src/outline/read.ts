import type { ParserPlugin } from '@babel/parser'
import { collectDiagnostics, type Diagnostic, error } from '../diagnostics/diagnostic'
import { type Source, startOf } from '../diagnostics/source'
import { type Context, type Disk, isScript, tryToRead, type UnsavedFile } from '../project'
import { getOrCreate } from '../support/collections'
import { BoundedCache, memoize } from '../support/memoize'
import { messageOf } from '../support/text'
import { type Outline, outlineOf, outlineWithoutCode } from './outline'
import { parseModule } from './parse-module'
import { parseTopLevel } from './parse-top-level'
import { PACKAGE_NAME } from './templates'

/** Past this, searching a text for each name costs more than it saves. */
const MOST_NAMES_TO_SEARCH = 32

/** A way to export a name without spelling it: a star, the macro, CommonJS, an escape, another encoding. */
const HIDES_NAMES = /\bexport\s*(type\s*)?[*/]|moddef|\brequire\b|module\.exports\s*=|\\[ux]|\0/

/**
 * The outlines of files without the macro, for the next context: a build has one for each barrel, and an editor one for
 * each keystroke. The text decides an outline, so these cannot go stale. The bound is in characters of text.
 */
const recentOutlines = new BoundedCache<string, Outline>(32_000_000)

/** A file that is no script has no text. */
export const readSource = memoize((disk: Disk, file: string): { source: UnsavedFile; fault?: Diagnostic } => {
  const unsaved = disk.unsaved.get(file)
  const { text = '', failure } = unsaved || !isScript(file) ? {} : tryToRead(disk, file)
  const source = unsaved ?? { file, text }
  const message = failure && `this file cannot be read: ${messageOf(failure.cause)}`
  return { source, fault: message ? error('unreadable-module', message, startOf(source)) : undefined }
})

/** The one way to read a module. Pass a real path, so that a linked file is read once. */
export const readOutline = (context: Context, file: string): Outline =>
  getOrCreate(outlinesOn(context.disk), file, () => {
    const { source, fault } = readSource(context.disk, file)
    if (source.program) return outlineOf(source, source.program, source.macroSpecifier)
    if (!source.text) return outlineWithoutCode(source, fault ? [fault] : [])
    const recent = recentOutlines.get(source.file)
    if (recent?.source.text === source.text) return recent
    const outline = outlineOfText(source, context.build.parserPlugins)
    const isPlain = !outline.macro.program && outline.diagnostics.length === 0
    if (isPlain) recentOutlines.set(source.file, outline, source.text.length)
    return outline
  })

/** For a text that is no file of the project's, such as what a host has compiled one to. */
export function outlineOfText(source: Source, parserPlugins?: readonly ParserPlugin[]): Outline {
  const { diagnostics, report } = collectDiagnostics()
  const program = parseTopLevel(source) ?? parseModule(source, report, parserPlugins)?.program
  return program ? outlineOf(source, program) : outlineWithoutCode(source, diagnostics)
}

const outlinesOn = memoize((_: Disk) => new Map<string, Outline>())

/** `false` spares parsing a file to see whether it is a barrel. */
export const mentionsMacro = memoize((disk: Disk, file: string): boolean => {
  const { program, text } = readSource(disk, file).source
  return program !== undefined || text.includes(PACKAGE_NAME)
})

/** A search of the text, which spares parsing most modules. `false` is certain. */
export const mayExportAny = (disk: Disk, file: string, names: readonly string[]): boolean =>
  names.length > MOST_NAMES_TO_SEARCH ||
  mayHideNames(disk, file) ||
  names.some((name) => readSource(disk, file).source.text.includes(name))

const mayHideNames = memoize((disk: Disk, file: string): boolean => {
  const { source, fault } = readSource(disk, file)
  return fault !== undefined || HIDES_NAMES.test(source.text)
})
