import type * as t from '@babel/types'
import { isBuiltin } from 'node:module'
import { styleOf } from '../../emit/text-style'
import { isMarkedAsType } from '../../outline'
import { type ConfigFile, endOf, lineStartAt, semicolonIn, startOf, stringIn } from './config-file'
import { requiredBy } from './values'

/** These speak of the whole file, and must stay above all code. */
const HEADER = /^\s*(#!|\/\/\/|\/[/*]+\s*(@ts-(no)?check|@flow|eslint-(env|disable(?!-))|eslint |global ))/

interface Loaded {
  readonly statement: t.Statement
  readonly specifier: string
}

function listLoaded(program: t.Program): Loaded[] {
  return program.body.flatMap((statement) => {
    const init = statement.type === 'VariableDeclaration' ? statement.declarations[0]?.init : undefined
    const isValue = statement.type === 'ImportDeclaration' && !isMarkedAsType(statement)
    const specifier = isValue ? statement.source.value : requiredBy(init ?? undefined)
    return specifier === undefined ? [] : { statement, specifier }
  })
}

/** A name for the plugin that the file does not use yet. */
export function freeName({ sites }: ConfigFile, wanted: string): string {
  const used = new Set([...sites.keys()].map((node) => node.type === 'Identifier' && node.name))
  let name = wanted
  while (used.has(name)) name += 'Plugin'
  return name
}

/** Imports a package where `import/order` and sorters put it: after Node's modules, in order among the packages. */
export function addImport(config: ConfigFile, name: string, specifier: string): void {
  const { top, text, output } = config
  if (top.type !== 'Program') return
  const { lineEnd } = styleOf(text)
  const isModule = top.body.some(({ type }) => /^(Import|Export)/.test(type))
  const from = stringIn(config, specifier)
  const line =
    (isModule ? `import ${name} from ${from}` : `const ${name} = require(${from})`) + semicolonIn(config)
  const loaded = listLoaded(top).filter(
    ({ statement }) => isModule === (statement.type === 'ImportDeclaration'),
  )
  const packages = loaded.filter(
    (each) => !isBuiltin(each.specifier) && !/^([.~#/$]|@\/)/.test(each.specifier),
  )
  const later = packages.findIndex((each) => each.specifier.toLowerCase() > specifier)
  const lastBuiltin = loaded.filter((each) => isBuiltin(each.specifier)).at(-1)
  const hasGroups = loaded.some(({ statement }, index) => {
    const next = loaded[index + 1]?.statement
    return next && /\n\s*\n/.test(text.slice(endOf(statement), startOf(next)))
  })
  const gap = packages.length === 0 && (hasGroups || loaded.length === 0) ? lineEnd : ''
  const previous = packages.length === 0 ? lastBuiltin : later < 0 ? packages.at(-1) : packages[later - 1]
  if (previous) {
    const end = endOf(previous.statement)
    const rest = /^[ \t]*(\/\/.*)?(?=\r?\n)/.exec(text.slice(end))?.[0]
    return void output.appendLeft(
      end + (rest?.length ?? 0),
      lineEnd + gap + line + (rest === undefined ? lineEnd : ''),
    )
  }
  const next = (packages[0] ?? loaded[0])?.statement ?? top.body[0]
  if (next) output.appendLeft(placeAbove(config, top, next), line + lineEnd + gap)
}

/** Above a statement and the comments that touch it, such as its JSDoc or a `@ts-ignore`. */
function placeAbove({ text }: ConfigFile, program: t.Program, statement: t.Statement): number {
  const before = [...program.directives, ...program.body]
    .filter((each) => endOf(each) <= startOf(statement))
    .at(-1)
  const floor = before ? endOf(before) : Number(text.startsWith('\ufeff'))
  const comments = [...text.slice(floor, startOf(statement)).matchAll(/(#!|\/\/).*|\/\*[^]*?\*\//g)]
  let place = startOf(statement)
  for (const { 0: comment, index } of comments.reverse()) {
    const start = floor + index
    const isTrailing = before && lineStartAt(text, start) < floor
    if (isTrailing || HEADER.test(comment) || /\n\s*\n/.test(text.slice(start + comment.length, place))) break
    place = start
  }
  return place
}
