import { isExported } from '../expand/declaration'
import type { BoundName } from '../resolve/bind'
import { isTypesOnly } from '../resolve/file-names'
import { canBeVariable } from '../resolve/identifiers'
import type { Module, Target } from '../resolve/model'
import type { Entry } from '../resolve/scope'
import type { Specifier } from '../resolve/specifier'
import type { Alias, Statement } from './statement'

/** Code that Babel's transforms add relies on these globals. */
const RELIED_ON = ['Object', 'Promise', 'Symbol', 'React', 'jest', 'undefined']

export interface Planner {
  readonly isTypeScript: boolean
  /** Every name that the file declares or uses. Names that are made up join it. */
  readonly takenNames: Set<string>
  specifierOf(module: Module): Specifier
}

/** The fewest lines that load one module, bind the names that the file takes from it, and export what is public. */
export function planEntry(planner: Planner, entry: Entry, bound: readonly BoundName[]): Statement[] {
  const { module, glob, declaration } = entry
  const { span } = declaration
  const from = planner.specifierOf(module)
  const hasNoCode = module.kind === 'file' && isTypesOnly(module.path)
  const canExport = !hasNoCode || planner.isTypeScript
  const exported = canExport ? entry.exported : undefined
  const variables = [...bound]
  const exporting: Statement[] = []

  if (glob && canExport && isExported(glob.visibility))
    exporting.push({ kind: 'export-all', from, isTypeOnly: hasNoCode, span })
  if (exported) {
    const { target, isTypeOnly, name: alias } = exported
    const existing = variables.find((variable) => isSameTarget(variable.target, target))
    if (!existing && target.kind === 'member') {
      exporting.push({ kind: 'export', names: [{ name: target.name, alias }], from, isTypeOnly, span })
    } else {
      // `export * as` would be shorter, but Babel's CommonJS transform cannot take it without another plugin.
      const local = existing?.local ?? inventName(planner, alias)
      if (!existing) variables.push({ entry, target, local, isTypeOnly, isUsedAsValue: true })
      exporting.push({ kind: 'export', names: [{ name: local, alias }], isTypeOnly, span })
    }
  }

  const statements = [...planVariables(variables, from, entry), ...exporting]
  const isKept = (variable: BoundName): boolean =>
    !variable.isTypeOnly && (variable.isUsedAsValue || !planner.isTypeScript)
  const isLoaded = hasNoCode || declaration.attributes.lazy || exporting.length > 0 || variables.some(isKept)
  return isLoaded ? statements : [{ kind: 'import', names: [], from, span }, ...statements]
}

function planVariables(
  variables: readonly BoundName[],
  from: Specifier,
  { declaration: { span } }: Entry,
): Statement[] {
  const statements: Statement[] = []
  const values: Alias[] = []
  const types: Alias[] = []
  for (const { target, local, isTypeOnly } of variables) {
    if (target.kind === 'member') (isTypeOnly ? types : values).push({ name: target.name, alias: local })
    else if (target.kind === 'lazy' && !isTypeOnly) statements.push({ kind: 'lazy', local, from, span })
    else statements.push({ kind: 'import-namespace', local, from, isTypeOnly, span })
  }
  if (values.length > 0) statements.push({ kind: 'import', names: values, from, span })
  if (types.length > 0) statements.push({ kind: 'import', names: types, from, isTypeOnly: true, span })
  return statements
}

const isSameTarget = (left: Target, right: Target): boolean =>
  left.kind === right.kind && (!('name' in left) || ('name' in right && left.name === right.name))

function inventName({ takenNames }: Planner, wanted: string): string {
  let name = wanted
  while (takenNames.has(name) || !canBeVariable(name) || RELIED_ON.includes(name)) name = `_${name}`
  takenNames.add(name)
  return name
}
