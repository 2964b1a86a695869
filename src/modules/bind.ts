import {
  type Diagnostic,
  error,
  isError,
  needsDisk,
  type Report,
  warning,
  withNote,
} from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { counted, didYouMean, quote } from '../diagnostics/wording'
import { type Declaration, hasGlob } from '../lower/declaration'
import { type ListedName, mayExportAny, type NameUse, type Template } from '../outline'
import { isIdentifierName, isOnDisk } from '../project'
import { loadGlobals } from '../support/libraries'
import { describeGlob, explainAmbiguousName } from './ambiguity'
import { findRivals } from './definitions'
import { isOpen, listStarClosure } from './exports'
import { findFile, identify, isFound } from './identity'
import type { Declared, ModuleDeclarations, ModuleMap } from './model'
import { findDeclared, listNamesInScope, type Meaning, resolveName } from './names'
import { type GlobItem, listGlobItems, listStars, readOwnExports } from './own-exports'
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
  const unbound = new Map<string, Span>()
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
    else if (spans.value && !(name in globalThis)) unbound.set(name, spans.value)
  }
  if (read?.errors.length === 0 && !prefersTypes)
    for (const doubt of explainUnbound(map, read.globs, unbound)) report(doubt)
  return { bound, absent }
}

/** The globs that may give one of the wanted names, and the faults in what they read. The others are not parsed. */
function readGlobs(
  map: ModuleMap,
  { declarations, outline }: FileScope,
  wanted: readonly string[],
): { globs: GlobItem[]; index: GlobIndex<GlobItem>; errors: Diagnostic[] } {
  const globs = listGlobItems(map, declarations).filter(({ module }) => {
    const file = findFile(map, module)
    return !file || mayExportAny(map.disk, file, wanted)
  })
  const errors = globs.flatMap(({ module, glob }) =>
    isFound(map, module) || isOnDisk(map.disk, outline.source.file)
      ? listErrorsBehind(map, module)
      : needsDisk('finding the members of a flat module', glob.span),
  )
  return { globs, index: new GlobIndex(map, globs), errors: errors.slice(0, MOST_ERRORS_SHOWN) }
}

/** A name that nothing gives is left to be a global, which is a guess where a glob leads to what cannot be read. */
function explainUnbound(
  map: ModuleMap,
  globs: readonly GlobItem[],
  names: ReadonlyMap<string, Span>,
): Diagnostic[] {
  const open =
    names.size > 0 ? globs.filter(({ module }) => module.kind !== 'specifier' && isOpen(map, module)) : []
  if (open.length === 0) return []
  const { builtin, browser, node, worker, jest, vitest, mocha } = loadGlobals()
  const isGlobal = (name: string): boolean =>
    /^__\w+__$/.test(name) ||
    [builtin, browser, node, worker, jest, vitest, mocha].some((each) => Object.hasOwn(each, name))
  const doubtful = [...names].filter(([name]) => !isGlobal(name))
  const [[name, span] = []] = doubtful
  if (name === undefined || !span) return []
  const others = doubtful.length > 1 ? `, with ${counted(doubtful.length - 1, 'other name')},` : ''
  return open.map(({ glob, module }) => {
    const links = [glob, ...listStarClosure(map, module).flatMap((id) => listStars(map, id))]
    const cause = links.find((link) => readOwnExports(map, identify(map, link.module)).isOpen) ?? glob
    const fault = isFound(map, cause.module) ? 'whose exports cannot be read' : 'which leads to no file'
    const message = `${quote(name)}${others} is taken for a global, but may come from ${describeGlob(map, cause)}, ${fault}`
    const path = `use ${describeGlob(map, glob).slice(1, -1)}::${name}`
    return warning('unreadable-module', message, span, {
      notes: [{ message: 'its members are taken here', span: cause.span }],
      help: `if it does, take it by name, as in ${quote(path)}; if it is a global, write globalThis.${name}`,
    })
  })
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
