import type * as t from '@babel/types'
import { basename } from 'node:path'
import { findReferences, readSpecifiers, spanOf, specifierIn, type TakenName } from '../../../outline'
import { type CompiledModule, printLoad } from './compiled-module'
import { type Edit, rangeOf } from './direct-imports'
import { isLinkage } from './links'
import { OWN_CODE_QUERY } from './load-graph'

// A barrel with code of its own is served as two modules, so that its code can run once, with or without its re-exports:
//
//     lib.js                                          lib.js?moddef-own
//     export { twice } from './lib.js?moddef-own'     import { add } from './math'
//     export * from './math'                          export const twice = (n) => add(n, n)

/** Leaves the imports and re-exports, and takes the rest from the barrel's own code. */
export function keepLinkage(compiled: CompiledModule): Edit[] {
  const { source, outline, file } = compiled
  const own = [...outline.exports.values()].filter(({ target }) => target.kind === 'local')
  const names = own.map(({ name }) => ({ name, alias: name }))
  // A tool that follows only files, as `vitest related` does, still finds what the own code may load.
  const hints = outline.imports.flatMap(({ kind, module }) =>
    kind === 'dynamic' ? `0 && import(${JSON.stringify(module.specifier)});` : [],
  )
  const body = compiled.parse()?.body ?? []
  const start = body[0]?.start ?? 0
  const first = [printLoad('export', names, `./${basename(file)}${OWN_CODE_QUERY}`), ...hints, ''].join(' ')
  return [
    { start, end: start, text: first },
    ...body.flatMap((node) => {
      if (isLinkage(node) && specifierIn(node) !== undefined) return []
      const text = isLinkage(node) ? listExports(compiled, node, false) : ''
      return { ...rangeOf(spanOf(source, node)), text }
    }),
  ]
}

/** Leaves the barrel's own code, what that imports, and the modules that it loads for their `effects`. */
export function keepOwnCode(compiled: CompiledModule, effects: readonly string[]): Edit[] {
  const { source } = compiled
  const program = compiled.parse()
  if (!program) return []
  const code = { ...program, body: program.body.filter((node) => !isLinkage(node)) }
  const used = new Set(
    findReferences(code).references.flatMap(({ name, variable }) => (variable ? [] : name)),
  )
  function textFor(node: t.Statement): string {
    const from = specifierIn(node)
    if (from === undefined) return listExports(compiled, node, true)
    const taken = node.type === 'ImportDeclaration' ? readSpecifiers(source, node) : undefined
    const isEffect = taken?.length === 0 || effects.includes(from)
    const names = [
      ...(isEffect ? [[]] : []),
      ...(taken ?? []).flatMap((each) => (used.has(each.alias) ? [[each]] : [])),
    ]
    return names.map((each) => printLoad('import', each, from)).join(' ') || ';'
  }
  return program.body
    .filter(isLinkage)
    .map((node) => ({ ...rangeOf(spanOf(source, node)), text: textFor(node) }))
}

/** An `export { … }`, with only the names that the file defines, or only the others. */
function listExports({ source, outline }: CompiledModule, node: t.Statement, isOwn: boolean): string {
  const isKept = ({ alias }: TakenName): boolean =>
    (outline.exports.get(alias)?.target.kind === 'local') === isOwn
  const kept = readSpecifiers(source, node).filter(isKept)
  return `export { ${kept.map(({ span }) => source.text.slice(span.start, span.end)).join(', ')} };`
}
