import { collectDiagnostics, type Diagnostic, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import type { CfgEvaluator } from '../lower/configuration'
import { type Declaration, isPattern, namingSegmentOf, type UseDeclaration } from '../lower/declaration'
import { inEveryBuild } from '../lower/every-build'
import { lowerItems } from '../lower/lower'
import { itemsOfPrelude } from '../lower/prelude'
import { gatherTiers } from '../lower/tiers'
import { getOrCreate, memoize } from '../support/memoize'
import { parsePrelude } from '../syntax/parse-prelude'
import { parseTemplate } from '../syntax/parser'
import type { Item, Name } from '../syntax/tree'
import { cfgEvaluatorFor } from '../project/cfg'
import type { Context } from '../project/context'
import { moduleOfFile } from '../project/find-module'
import { type Located, locateModules, type SearchFolders, whereaboutsOf, whereaboutsWithin } from './locate'
import type { Declared, Entry, InlineModule, Module } from './model'
import { duplicateGuard, hasValidAlias, isWellNamed, nameOfSegment, namesOfModule } from './module-names'
import type { Outline } from '../outline/outline'
import type { Template } from '../outline/templates'

/** A `use` whose path has not been followed yet. */
export interface Use extends Declared {
  readonly declaration: UseDeclaration
  readonly body: Body
  readonly template: Template
  readonly subject?: Entry
}

/** What a file's templates, or an inline module, declare. Working it out lists folders, and reads no module. */
export interface Body {
  readonly outline: Outline
  /** The module whose body this is. */
  readonly self: Module
  readonly parent?: Body
  readonly whereabouts: SearchFolders
  /** What is switched on, in the order written. */
  readonly items: readonly (Entry | Use)[]
  /** By binding, and by the name as written. */
  readonly moduleByName: ReadonlyMap<string, Entry>
  readonly usesByName: ReadonlyMap<string, readonly Use[]>
  readonly switchedOff: readonly Declared[]
  /** A pattern leaves no other trace while nothing matches it. */
  readonly hasPattern: boolean
}

export interface FileBody {
  readonly body: Body
  readonly judge: CfgEvaluator
  readonly debugged: ReadonlySet<Template>
  /** The names of the modules that a fault has kept out. */
  readonly refused: ReadonlySet<string>
  readonly diagnostics: readonly Diagnostic[]
}

export const isUse = (item: Entry | Use): item is Use => !('module' in item)

/** A body, then each one around it. */
export const bodiesAround = (body: Body): Body[] => [body, ...(body.parent ? bodiesAround(body.parent) : [])]

const asksForDebug = (item: Item): boolean =>
  item.kind === 'debug' || ('members' in item && item.members.some(({ body }) => body?.some(asksForDebug)))

export const bodyOf = memoize((context: Context, outline: Outline): FileBody => {
  const { diagnostics, report } = collectDiagnostics()
  const { file } = outline.source
  const judge = cfgEvaluatorFor(context, file, report)
  const templateAt = new Map<Span, Template>()
  const debugged = new Set<Template>()
  const lowered = outline.macro.templates.flatMap((template) => {
    const items =
      template.tag === 'prelude'
        ? itemsOfPrelude(parsePrelude(template.text, report), report)
        : parseTemplate(template.text, report)
    if (items.some(asksForDebug)) debugged.add(template)
    const declarations = lowerItems(items, judge, report)
    for (const { span } of declarations) templateAt.set(span, template)
    return declarations
  })
  const builder = { context, outline, templateAt, refused: new Set<string>(), report }
  const body = buildBody(builder, gatherTiers(lowered), { whereabouts: whereaboutsOf(context.disk, file) })
  return { body, judge, debugged, refused: builder.refused, diagnostics }
})

interface Builder {
  readonly context: Context
  readonly outline: Outline
  readonly templateAt: ReadonlyMap<Span, Template>
  readonly refused: Set<string>
  readonly report: Report
}

interface Setting {
  readonly whereabouts: SearchFolders
  /** For an inline module. */
  readonly outer?: {
    readonly name: string
    readonly parent: Body
    readonly template: Template
    readonly subjects: Subjects
  }
}

/** The modules of a `mod`, by its name as written. */
type Subjects = ReadonlyMap<Name, readonly Entry[]>

function buildBody(builder: Builder, written: readonly Declaration[], { whereabouts, outer }: Setting): Body {
  const { context, outline, templateAt, report } = builder
  const declarations = context.coversEveryBuild ? inEveryBuild(written) : written
  const locations = locateModules(
    context,
    whereabouts,
    declarations.filter((each) => each.kind === 'module'),
    report,
  )
  const items: (Entry | Use)[] = []
  const switchedOff: Declared[] = []
  const moduleByName = new Map<string, Entry>()
  const usesByName = new Map<string, Use[]>()
  const subjects = new Map<Name, Entry[]>()
  const body: Body = {
    outline,
    get self() {
      return self
    },
    parent: outer?.parent,
    whereabouts,
    items,
    moduleByName,
    usesByName,
    switchedOff,
    hasPattern: declarations.some(
      (each) => each.kind === 'module' && each.attributes.isEnabled && isPattern(each),
    ),
  }
  const self: Module = outer
    ? ({ kind: 'inline', name: outer.name, body } satisfies InlineModule)
    : moduleOfFile(context, outline.source.file)
  const isFirst = duplicateGuard(report)

  function addModule(located: Located, template: Template): void {
    const { declaration, name, bindingName } = located
    const { isEnabled, isOptional } = declaration.attributes
    // The body of an inline module that is off still tells which files it declares.
    const inner =
      declaration.body &&
      buildBody(builder, declaration.body, {
        whereabouts: whereaboutsWithin(context.disk, whereabouts, declaration),
        outer: { name: bindingName ?? name, parent: body, template, subjects },
      })
    const module = inner?.self ?? located.module
    if (!isEnabled || (isOptional && !module)) return void switchedOff.push({ ...located, module })
    const isFirstOfItsName = isFirst(located)
    if (!module) builder.refused.add(name).add(bindingName ?? name)
    if (!isWellNamed(located, report) || !module || (!isFirstOfItsName && !context.coversEveryBuild)) return
    const names = namesOfModule(located, module)
    // Of alternatives the first has the name, and all give their members.
    const entry: Entry = {
      ...located,
      module,
      template,
      ...(isFirstOfItsName ? names : { glob: names.glob }),
    }
    items.push(entry)
    getOrCreate(subjects, declaration.name, () => []).push(entry)
    if (!isFirstOfItsName) return
    // A binding comes before another module's name as written.
    if (!moduleByName.has(name.normalize())) moduleByName.set(name.normalize(), entry)
    if (bindingName) moduleByName.set(bindingName, entry)
  }

  function addUse(declaration: UseDeclaration, template: Template, subject?: Entry): void {
    const segment = namingSegmentOf(declaration)
    const name = subject?.name ?? segment?.text ?? ''
    const natural = subject
      ? subject.bindingName
      : segment && nameOfSegment(context, outline.source.file, segment)
    const bindingName = declaration.isGlob ? undefined : (declaration.alias?.text.normalize() ?? natural)
    const use: Use = { declaration, name, bindingName, body, template, subject }
    if (!declaration.attributes.isEnabled) return void switchedOff.push(use)
    if (!hasValidAlias(declaration, report)) return
    items.push(use)
    const isUnderItsName = bindingName && !declaration.alias && !segment?.quoted
    for (const key of new Set([bindingName, isUnderItsName ? name.normalize() : undefined]))
      if (key) getOrCreate(usesByName, key, () => []).push(use)
  }

  for (const declaration of declarations) {
    const template = templateAt.get(declaration.span) ?? outer?.template
    if (!template) continue
    if (declaration.kind === 'module')
      for (const located of locations.get(declaration) ?? []) addModule(located, template)
    // A layer that is off has no modules, but its glob still says that names may be missing.
    else if (!declaration.subject || (declaration.isLayer && !declaration.attributes.isEnabled))
      addUse(declaration, template)
    else
      for (const subject of (declaration.startsAbove ? outer?.subjects : subjects)?.get(
        declaration.subject,
      ) ?? [])
        addUse(declaration, template, subject)
  }
  return body
}
