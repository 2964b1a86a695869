import { type Diagnostic, error, isError, needsDisk, type Report, withNote } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, quote } from '../diagnostics/wording'
import { type Declaration, hasGlob } from '../lower/declaration'
import { type ListedName, mayExportAny, type NameUse, type Template } from '../outline'
import { isIdentifierName, isOnDisk } from '../project'
import { explainAmbiguousName } from './ambiguity'
import { findRivals } from './definitions'
import { findFile, isFound } from './identity'
import type { Declared, ModuleDeclarations, ModuleMap } from './model'
import { findDeclared, listNamesInScope, type Meaning, resolveName } from './names'
import { type GlobItem, listGlobItems } from './own-exports'
import type { FileScope } from './scope'
import { listErrorsBehind } from './search'
import { GlobIndex } from './star-index'

const MOST_ERRORS_SHOWN = 20

/** A variable of the file that the macro supplies. */
export interface BoundName extends Meaning {
  readonly local: string
  /** Without such a use, TypeScript's transform drops the import. */
  readonly isUsedAsValue: boolean
}

export interface BoundNames {
  readonly bound: readonly BoundName[]
  /** Listed names of modules that are switched off, which are `undefined`. */
  readonly absent: readonly (ListedName & { readonly template: Template })[]
}

/** Decides what each name means that the file lists, or uses and does not declare. */
export function bindNames(
  map: ModuleMap,
  scope: FileScope,
  uses: ReadonlyMap<string, NameUse>,
  report: Report,
): BoundNames {
  const { declarations, outline } = scope
  const { coversEveryBuild, prefersTypes } = map.build
  const bound: BoundName[] = []
  const absent: BoundNames['absent'][number][] = []
  const switchedOff = new Map(scope.switchedOff.map((located) => [located.bindingName, located]))
  const mayBeFlatAndOff = scope.switchedOff.some(({ declaration }) => hasGlob(declaration))
  // After a fault in a template, a name that nothing gives is most likely its echo.
  const isSound = ![...scope.diagnostics, ...outline.diagnostics].some(isError)
  const wanted = [...uses.keys(), ...Array.from(outline.macro.listed.values(), ({ name }) => name)]
  let read: ReturnType<typeof readGlobs> | undefined

  function resolve(name: string, span: Span, needsValue: boolean): Meaning | undefined {
    function globs(): GlobIndex<GlobItem> {
      read ??= readGlobs(map, scope, wanted)
      const note = `it was read to learn whether it exports ${quote(name)}`
      for (const fault of read.errors) report(fault.code === 'no-disk' ? fault : withNote(fault, note, span))
      return read.index
    }
    const accepts = ({ bindingName }: Declared): boolean => bindingName === name.normalize()
    const meaning = resolveName(map, declarations, name, { accepts, needsValue, globs })
    // Across builds, rivals may be alternatives that never meet.
    const rivals = !coversEveryBuild && findRivals(map, meaning?.givers ?? [], ({ member }) => member)
    if (rivals) report(explainAmbiguousName(map, name, span, rivals))
    return meaning
  }

  function bind(local: string, meaning: Meaning): void {
    const { value, write } = uses.get(local)?.spans ?? {}
    const help = 'declare a variable of your own, or export a setter from the module'
    const message = (): string =>
      `${quote(local)} is imported from ${quote(meaning.item.name)}, so it cannot be assigned`
    if (write) report(error('invalid-form', message(), write, { help }))
    bound.push({ ...meaning, local, isUsedAsValue: value !== undefined })
  }

  for (const template of outline.macro.templates) {
    for (const listed of template.listed) {
      const { name, local, span } = listed
      const meaning = resolve(name, span, uses.get(local)?.spans.value !== undefined)
      if (meaning) bind(local, meaning)
      else if (mayBeFlatAndOff || switchedOff.has(name.normalize())) absent.push({ ...listed, template })
      else if (isSound && !read?.errors.length) report(explainUnknown(map, declarations, name, span))
    }
  }
  for (const [name, { first, spans, isTypeName }] of uses) {
    const declaration = findDeclared(map, declarations, name.normalize())?.declaration
    // With no disk the members are unknown, and a standard global is taken for itself.
    const isGlobal = name in globalThis && !declaration && !isOnDisk(map.disk, outline.source.file)
    if (isGlobal || outline.macro.listed.has(name)) continue
    const needsValue = (spans.value ?? spans.write) !== undefined
    // A member that is only a type, such as `Request`, still names the type where the value is a global.
    const meaning =
      resolve(name, first, needsValue) ??
      (prefersTypes && needsValue && isTypeName ? resolve(name, first, false) : undefined)
    const off = switchedOff.get(name.normalize())
    if (meaning) bind(name, meaning)
    else if (off && !coversEveryBuild) report(explainSwitchedOff(name, first, off))
    else if (spans.value && !(name in globalThis) && declaration?.kind === 'use' && declaration.isType)
      report(explainTypeAsValue(name, spans.value, declaration))
  }
  return { bound, absent }
}

/** The globs that may give one of the wanted names, and the faults in what they read. The others are not parsed. */
function readGlobs(
  map: ModuleMap,
  { declarations, outline }: FileScope,
  wanted: readonly string[],
): { index: GlobIndex<GlobItem>; errors: Diagnostic[] } {
  const globs = listGlobItems(map, declarations).filter(({ module }) => {
    const file = findFile(map, module)
    return !file || mayExportAny(map.disk, file, wanted)
  })
  const errors = globs.flatMap(({ module, glob }) =>
    isFound(map, module) || isOnDisk(map.disk, outline.source.file)
      ? listErrorsBehind(map, module)
      : needsDisk('finding the members of a flat module', glob.span),
  )
  return { index: new GlobIndex(map, globs), errors: errors.slice(0, MOST_ERRORS_SHOWN) }
}

function explainSwitchedOff(name: string, span: Span, { declaration }: Declared): Diagnostic {
  const message = `the ${declaration.kind === 'use' ? 'name' : 'module'} ${quote(name)} is switched off, since ${quote(declaration.attributes.condition ?? '')} does not hold`
  return error('switched-off', message, span, {
    notes: [{ message: 'declared here', span: declaration.span }],
    help: `to have it be undefined while it is off, list it: const { ${name} } = moddef\`…\``,
  })
}

const explainTypeAsValue = (name: string, span: Span, declaration: Declaration): Diagnostic =>
  error('unresolved-name', `${quote(name)} is taken as a type, so it has no value`, span, {
    notes: [{ message: 'taken here', span: declaration.span }],
    help: 'leave out `type`',
  })

function explainUnknown(
  map: ModuleMap,
  declarations: ModuleDeclarations,
  name: string,
  span: Span,
): Diagnostic {
  const help = (): string =>
    didYouMean(name, listNamesInScope(map, declarations).filter(isIdentifierName)) ??
    'a listed name is a declared module, or a named export of a `flat` one'
  return error('unresolved-name', `nothing in this file's templates gives ${quote(name)}`, span, { help })
}
