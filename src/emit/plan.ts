import type * as t from '@babel/types'
import type { Report } from '../diagnostics/diagnostic'
import { isForTypes } from '../lower/declaration'
import {
  type BoundNames,
  type FileScope,
  findFile,
  hasNoCode,
  identify,
  listSurface,
  makeImportable,
  type ModuleRef,
  type ResolvedDeclaration,
} from '../modules'
import { type FreeNames, isMarkedAsType, namesDeclaredBy, spanOf } from '../outline'
import { type Context, isTypeScript, realPathOf } from '../project'
import { getOrCreate } from '../support/collections'
import { checkGlobsAreReadable } from './plan-faults'
import { ModuleLines, Planner, type Site } from './planner'
import type { Statement } from './statement'

/** What a file's templates declare, the names that its code uses, and what those mean. */
export interface ResolvedFile {
  readonly scope: FileScope
  readonly uses: FreeNames
  readonly names: BoundNames
}

export interface Plan {
  /** What takes the place of each template and of each import of the macro. */
  readonly replacements: ReadonlyMap<t.Statement, readonly Statement[]>
  /** What follows a statement of the file's own, whose name it needs. */
  readonly insertions: ReadonlyMap<t.Statement, readonly Statement[]>
}

const siteOf = ({ template, declaration }: ResolvedDeclaration): Site => ({
  template,
  span: declaration.span,
})

export function planFile(context: Context, { scope, uses, names }: ResolvedFile, report: Report): Plan {
  const { outline } = scope
  const { source, locals } = outline
  const hasTypeScript =
    isTypeScript(source.file) || (context.build.parserPlugins ?? []).flat().includes('typescript')
  const canExportTypes = hasTypeScript || source.text.includes('@flow')
  const takenNames = new Set([...locals.keys(), ...uses.names.keys(), ...uses.declared])
  const hidesObject = uses.declared.includes('Object') || names.bound.some(({ local }) => local === 'Object')
  const planner = new Planner(context, scope.declarations, takenNames, hidesObject, report)

  // Lowering has moved what is in a tier, so the order of loading is taken from the text.
  const order = new Map(outline.macro.templates.map((template, index) => [template, index]))
  const asWritten = (left: Site, right: Site): number =>
    (order.get(left.template) ?? 0) - (order.get(right.template) ?? 0) || left.span.start - right.span.start
  const sources = scope.allItems
    .toSorted((left, right) => asWritten(siteOf(left), siteOf(right)))
    .map((item) => ({ item, ...sourceOf(context, source.file, item) }))
  // A module's lines stand where it is first loaded, not where a type is first taken from it.
  const keyOf = (module: ModuleRef): unknown => identify(context, module)
  const loaded = new Set(sources.flatMap(({ module, loads }) => (module && loads ? [keyOf(module)] : [])))
  for (const { item, module, loads } of sources) {
    if (module && (loads || !loaded.has(keyOf(module))))
      planner.linesOf({ module }, siteOf(item)).mustLoad ||= loads
  }
  checkGlobsAreReadable(context, scope, report)

  for (const { item, target, local, isTypeOnly, isUsedAsValue } of names.bound) {
    const isKept = isUsedAsValue || !hasTypeScript
    planner.bind(target, { ...siteOf(item), name: local, isTypeOnly, isKept })
  }
  const { stars, named } = listSurface(context, scope)
  for (const item of stars) {
    const { glob } = item
    const lines = planner.linesOf(glob, siteOf(item))
    if (canExportTypes || !hasNoCode(glob)) lines.star = { isTypeOnly: hasNoCode(glob) }
    lines.isLoaded = true
  }
  const exportAll = (list: typeof named): void => {
    for (const { item, binding } of list) {
      const { name, target, isTypeOnly } = binding
      if (canExportTypes || !(isTypeOnly || hasNoCode(target)))
        planner.export(target, { ...siteOf(item), name, isTypeOnly, isKept: true })
    }
    planner.finish()
  }
  // A member needs no `export … from` once an inline module has imported it.
  exportAll(named.filter(({ binding }) => binding.target.kind !== 'member'))
  exportAll(named.filter(({ binding }) => binding.target.kind === 'member'))
  // What this file makes itself comes after the imports that it reads.
  const imported = [...planner.lines].flatMap(([specifier, lines]) => (specifier === undefined ? [] : lines))
  const own = planner.lines.get(undefined)
  imported.sort((left, right) => asWritten(left.site, right.site))
  return place(scope, own ? [...imported, own] : imported, names)
}

/** The other file that a declaration names, and whether the declaration alone has it loaded. */
function sourceOf(
  context: Context,
  file: string,
  item: ResolvedDeclaration,
): { module?: ModuleRef; loads: boolean } {
  const { declaration, binding } = item
  const isUse = declaration.kind === 'use'
  // A name in an inline module comes from the file behind it.
  const target =
    isUse && binding && item.module.kind === 'inline'
      ? makeImportable(context, file, binding.target)
      : binding?.target
  const module = target && target.kind !== 'local' ? target.module : item.module
  const isOwn =
    module.kind === 'inline' || (isUse && findFile(context, module) === realPathOf(context.disk, file))
  const isIdle =
    hasNoCode({ module }) || declaration.attributes.lazy || target?.kind === 'lazy' || isForTypes(declaration)
  return { module: isOwn ? undefined : module, loads: !isIdle }
}

function place({ outline }: FileScope, modules: readonly ModuleLines[], { absent }: BoundNames): Plan {
  const { source, macro } = outline
  const body = macro.program?.body ?? []
  const removed = [...macro.imports, ...macro.sidecars, ...macro.templates.map(({ statement }) => statement)]
  const replacements = new Map<t.Statement, Statement[]>(removed.map((statement) => [statement, []]))
  const insertions = new Map<t.Statement, Statement[]>()
  const code = body.filter((node) => !replacements.has(node) && node.type !== 'ImportDeclaration')
  const codeStart = code[0] ? spanOf(source, code[0]).start : Infinity
  // A function is hoisted, so another name for it need not wait.
  const isFunction = (node: t.Statement): boolean =>
    /^(FunctionDeclaration|TSDeclareFunction)$/.test(
      (('declaration' in node && node.declaration) || node).type,
    )
  const declarers = new Map(
    code.flatMap((node) => (isFunction(node) ? [] : namesDeclaredBy(node).map(({ id }) => [id.name, node]))),
  )

  const placed = modules.flatMap((lines) => lines.toStatements().map((each) => [lines.site, each] as const))
  for (const [site, statement] of placed) {
    const declarer = statement.kind === 'alias' ? declarers.get(statement.value[0]) : undefined
    // A `const` is not hoisted as an import is, so it goes above any code that may read it.
    const isHoisted =
      'local' in statement &&
      statement.kind !== 'import-namespace' &&
      codeStart < spanOf(source, site.template.statement).start
    if (declarer) getOrCreate(insertions, declarer, () => []).push(statement)
    else replacements.get((isHoisted && macro.imports[0]) || site.template.statement)?.push(statement)
  }
  for (const { template, local, span } of absent)
    replacements.get(template.statement)?.push({ kind: 'undefined', local, span })

  // Without an export, hosts do not take the file for an ES module, and let any name be imported from it.
  const last = removed.at(-1)
  const counts = (kind: string): boolean =>
    (macro.templates.length > 0 ? /^export/i : /^(im|ex)port/i).test(kind)
  const isStillModule =
    body.some((node) => !replacements.has(node) && counts(node.type) && !isMarkedAsType(node)) ||
    [...replacements.values()].flat().some(({ kind, isTypeOnly }) => counts(kind) && !isTypeOnly)
  if (last && !isStillModule)
    replacements.get(last)?.push({ kind: 'export', names: [], span: spanOf(source, last) })
  return { replacements, insertions }
}
