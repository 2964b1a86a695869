import { collectDiagnostics, type Diagnostic, error, type Report, warning } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import type { Outline } from '../outline'
import { memoize } from '../support/memoize'
import { type FileDeclarations, findDeclarations, readDeclarations } from './declarations'
import { identifyFile, isSameTarget } from './identity'
import {
  type Binding,
  type Declared,
  isPending,
  type ModuleDeclarations,
  type ModuleMap,
  type ModuleRef,
  type PathFailure,
  type ResolvedDeclaration,
} from './model'
import { isModuleAndItem } from './names'
import { readSealExceptions } from './seals'

/** A module's declarations with their paths followed. */
export interface ModuleScope {
  readonly declarations: ModuleDeclarations
  /** In the order written. */
  readonly items: readonly ResolvedDeclaration[]
  readonly itemByExport: ReadonlyMap<string, ResolvedDeclaration>
  readonly switchedOff: readonly Declared[]
  readonly diagnostics: readonly Diagnostic[]
}

/** What the templates of a file declare. */
export interface FileScope extends ModuleScope, FileDeclarations {
  readonly outline: Outline
  /** The file's own scope, then that of each inline module in it. */
  readonly modules: readonly ModuleScope[]
  /** The items of all those. */
  readonly allItems: readonly ResolvedDeclaration[]
}

export const resolveFileScope = memoize((map: ModuleMap, outline: Outline): FileScope => {
  const file = readDeclarations(map, outline)
  const own = resolveScope(map, file.declarations)
  const modules = [own]
  for (const { items } of modules)
    for (const { module, declaration } of items)
      if (declaration.kind === 'module' && module.kind === 'inline')
        modules.push(resolveScope(map, module.declarations))
  const diagnostics = [file, ...modules].flatMap((each) => each.diagnostics)
  return { ...file, ...own, outline, modules, allItems: modules.flatMap(({ items }) => items), diagnostics }
})

/** A file's scope, if it has templates. Pass a real path. */
export function findFileScope(map: ModuleMap, file: string): FileScope | undefined {
  const declarations = findDeclarations(map, identifyFile(map.disk, file))
  return declarations && resolveFileScope(map, declarations.outline)
}

export function findScope(map: ModuleMap, module: ModuleRef): ModuleScope | undefined {
  const declarations = findDeclarations(map, module)
  return declarations && resolveScope(map, declarations)
}

const resolveScope = memoize((map: ModuleMap, declarations: ModuleDeclarations): ModuleScope => {
  const { diagnostics, report } = collectDiagnostics()
  readSealExceptions(map, declarations).diagnostics.forEach(report)
  const switchedOff = [...declarations.switchedOff]
  const items: ResolvedDeclaration[] = []
  const itemByName = new Map<string, ResolvedDeclaration>()
  const itemByExport = new Map<string, ResolvedDeclaration>()
  for (const written of declarations.items) {
    const { isOptional } = written.declaration.attributes
    // No path is being followed here, so there is always an outcome.
    const item = isPending(written)
      ? (map.solver.solve(written) as ResolvedDeclaration | PathFailure)
      : written
    if ('explain' in item) {
      if (isOptional) switchedOff.push(written)
      else report(item.explain())
      continue
    }
    const { binding, exported } = item
    const earlier = binding && itemByName.get(binding.name)
    const exporter = exported && itemByExport.get(exported.name)
    const rival =
      (exporter && !isSameTarget(map, exporter.exported?.target, exported.target) && exporter) ||
      (earlier && clashesInScope(map, earlier, item) && earlier)
    if (rival && !rival.declaration.attributes.isOptional && !isOptional)
      report(explainDuplicate(rival, item))
    // As with `flat`, a member takes the name from a module.
    if (binding && !rival && (!earlier || binding.target.kind === 'member'))
      itemByName.set(binding.name, item)
    const isKept = exported && !rival && !exporter && !isOverridden(map, declarations, exported, report)
    if (isKept) itemByExport.set(exported.name, item)
    items.push(exported && !isKept ? { ...item, exported: undefined } : item)
  }
  return { declarations, items, itemByExport, switchedOff, diagnostics }
})

const clashesInScope = (map: ModuleMap, earlier: ResolvedDeclaration, later: ResolvedDeclaration): boolean =>
  later.binding !== undefined &&
  !isSameTarget(map, earlier.binding?.target, later.binding.target) &&
  !isModuleAndItem(earlier, later) &&
  !isModuleAndItem(later, earlier)

function explainDuplicate(
  first: ResolvedDeclaration,
  { bindingName = '', declaration }: ResolvedDeclaration,
): Diagnostic {
  const { span } = declaration.alias ?? declaration
  return error('duplicate-name', `the name ${quote(bindingName)} is given twice`, span, {
    notes: [{ message: 'first given here', span: first.declaration.span }],
    help: 'give one of them another name with `as`',
  })
}

/** The file's own export wins. Where it is the same thing, the declaration only gives it a visibility. */
function isOverridden(
  map: ModuleMap,
  { outline, parent }: ModuleDeclarations,
  exported: Binding,
  report: Report,
): boolean {
  const { name, target, declaration, span } = exported
  const own = parent ? undefined : outline.exports.get(name)
  if (!own || isSameTarget(map, own.target, target) || outline.macro.listed.get(name)?.name === name)
    return false
  const what = declaration?.kind === 'module' ? 'module' : 'name'
  const message = `the ${what} is not exported, since this file exports ${quote(name)} itself`
  const notes = [{ message: "the file's own export", span: own.span }]
  report(
    warning('overridden-export', message, span, { notes, help: `give the ${what} another name with \`as\`` }),
  )
  return true
}
