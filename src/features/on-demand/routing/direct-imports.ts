import { dirname, isAbsolute, join, relative } from 'node:path'
import { spanOf } from '../../../outline'
import { isRelative } from '../../../project'
import { getOrCreate } from '../../../support/collections'
import { withForwardSlashes } from '../../../support/text'
import { type BarrelImport, type CompiledModule, printLoad } from './compiled-module'
import { OWN_CODE_QUERY } from './load-graph'
import type { NamePath } from './member-reads'
import { endOf, type Route, type Stop } from './router'

// For a development server, an import of a barrel becomes imports of the modules at the end of its routes.

export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

/** How a file imports the module at a stop. */
export function specifierFor(importer: string, { module, file, isOwnCode }: Stop): string {
  if (!file && !isRelative(module.specifier)) return module.specifier
  const target = file ?? join(module.importer, '..', module.specifier)
  const path = withForwardSlashes(relative(dirname(importer), target))
  return (isRelative(path) || isAbsolute(path) ? path : `./${path}`) + (isOwnCode ? OWN_CODE_QUERY : '')
}

export function importDirectly(
  compiled: CompiledModule,
  { load, statement }: BarrelImport,
  routes: readonly Route[],
): Edit[] {
  const keyOf = (path: NamePath): string => JSON.stringify(path)
  const ends = new Map(routes.map((route) => [keyOf(route[0].path), endOf(route)]))
  const lines = routes.flatMap((route) =>
    route[0].path.length > 0 ? [] : printLoad('import', [], specifierFor(compiled.file, endOf(route))),
  )
  function take(end: Stop, alias: string): string {
    const names = [{ name: end.path[0] ?? '*', alias }]
    lines.push(printLoad(load.isReexport ? 'export' : 'import', names, specifierFor(compiled.file, end)))
    return alias
  }
  const variables = new Map<Stop, string>()
  function variableFor(path: NamePath): string | undefined {
    const end = path.length > 0 ? ends.get(keyOf(path)) : undefined
    return (
      end && getOrCreate(variables, end, () => take(end, `__moddef_${statement.start}_${variables.size}`))
    )
  }

  const edits: Edit[] = []
  for (const { name, alias } of load.names ?? []) {
    const head = name === '*' ? [] : [name]
    const end = name === '*' ? undefined : ends.get(keyOf(head))
    if (end) take(end, alias)
    for (const { members, nodes, keys = [] } of end ? [] : compiled.readsOf(alias)) {
      const pathTo = (length: number): NamePath => [...head, ...members.slice(0, length)]
      const length = nodes.findIndex((_, index) => variableFor(pathTo(index)))
      const properties = (): string[] =>
        keys.map((key) => `[${JSON.stringify(key)}]: ${variableFor([...head, ...members, key])}`)
      const node = nodes.at(length)
      const text = (length >= 0 && variableFor(pathTo(length))) || `{ ${properties().join(', ')} }`
      if (node) edits.push({ ...rangeOf(spanOf(compiled.source, node)), text })
    }
  }
  return [{ ...rangeOf(statement), text: lines.join(' ') || ';' }, ...edits]
}

export const rangeOf = ({ start, end }: Omit<Edit, 'text'>): Omit<Edit, 'text'> => ({ start, end })
