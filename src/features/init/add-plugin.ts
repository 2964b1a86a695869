import type * as t from '@babel/types'
import { codeOf, type ConfigFile, insertItem, keyIn, surround, Unsafe } from './config-file'
import { calleeName, computed, findProperty, keyOf, listValues, unwrap, type Value } from './values'

/** An item for a list in every config of a file. */
export interface Addition {
  /** The keys that lead to the list. */
  readonly path: readonly string[]
  readonly code: string
  /** A file that has this text brings the item already. */
  readonly mark: string
  /** The tool flattens the list and skips what is undefined, though its types may not let one spread it. */
  readonly isNested?: boolean
}

const MERGES = /^merge(Config|Rsbuild|Rspack)?$/
const EVERYWHERE = { entersArrays: true, entersFiles: true }

/** Whether a value comes from another file that has the item. */
export function isBrought(config: ConfigFile, node: t.Node, mark: string): boolean {
  const values = listValues(config, node, { entersFiles: true })
  return (
    values.length > 0 && values.every((value) => value.config !== config && value.config.text.includes(mark))
  )
}

/** Whether a config has a key. `undefined` if that cannot be read, or if it may be no plain object. */
function hasKey({ config, node }: Value, key: string, depth = 0): boolean | undefined {
  const answers = listValues(config, node, EVERYWHERE).map((value) => {
    if (value.node.type !== 'ObjectExpression' || depth > 8) return undefined
    if (findProperty(value.node, key)) return true
    const spread = value.node.properties.flatMap((each) =>
      each.type === 'SpreadElement'
        ? [hasKey({ config: value.config, node: each.argument }, key, depth + 1)]
        : [],
    )
    return spread.includes(true) || (spread.includes(undefined) ? undefined : false)
  })
  return answers.includes(undefined) || answers.length === 0 ? undefined : answers.includes(true)
}

/** Puts the item first in the list of each config that the expression may come to. */
export function addToConfigs(
  config: ConfigFile,
  start: t.Node,
  addition: Addition,
  seen = new Set<t.Node>(),
): void {
  const [key = ''] = addition.path
  for (const node of config.sites.keys()) {
    const isSet = node.type === 'AssignmentExpression' && codeOf(config, node.left).endsWith(`.${key}`)
    if (isSet && !codeOf(config, node.right).includes(codeOf(config, node.left)))
      throw new Unsafe(`it assigns to \`${codeOf(config, node.left)}\``)
  }
  const values = listValues(config, start, { entersArrays: true })
  if (values.length === 0) throw computed(config, start)
  for (const { node } of values) {
    if (seen.has(node) || /^(Null|Boolean)Literal$/.test(node.type)) continue
    seen.add(node)
    if (node.type === 'ObjectExpression') addToObject(config, node, addition, seen)
    else if (node.type === 'CallExpression' && MERGES.test(calleeName(node)))
      addToMerged(config, node, addition, seen)
    else if (!isBrought(config, node, addition.mark)) addAround(config, node, addition)
  }
}

/** Merging joins the lists, so one part is enough. */
function addToMerged(
  config: ConfigFile,
  call: t.CallExpression,
  addition: Addition,
  seen: Set<t.Node>,
): void {
  if (call.arguments.some((part) => isBrought(config, part, addition.mark))) return
  const plain = call.arguments.filter((part) =>
    listValues(config, part).every(({ node }) => node.type === 'ObjectExpression'),
  )
  const part = plain.find((node) => hasKey({ config, node }, addition.path[0] ?? '')) ?? plain[0]
  if (!part) throw computed(config, call)
  addToConfigs(config, part, addition, seen)
}

/** The property to add. With a `base`, its list goes on with that config's own. */
function propertyFor(config: ConfigFile, { path, code, isNested }: Addition, base?: t.Node): string {
  if (base && (path.length > 1 || !/^(Identifier|CallExpression|MemberExpression)$/.test(base.type)))
    throw computed(config, base)
  const kept = base && `${codeOf(config, base)}.${path.join('.')}`
  const list = `[${code}${kept ? `, ${isNested ? kept : `...(${kept} ?? [])`}` : ''}]`
  return path.reduceRight(
    (inner, key, index) => `${keyIn(config, key)}: ${index === path.length - 1 ? inner : `{ ${inner} }`}`,
    list,
  )
}

/** A config from another file is spread, since that file may serve packages that do not have the macro. */
function addAround(config: ConfigFile, node: t.Node, addition: Addition): void {
  const has = hasKey({ config, node }, addition.path[0] ?? '')
  const values = listValues(config, node, { entersFiles: true })
  const isPlain = values.every((value) => isPlainResult(value, node.type === 'CallExpression'))
  if (has === undefined || !isPlain) throw computed(config, node)
  const site = config.sites.get(node)
  const isBody = site?.key === 'body'
  const property = propertyFor(config, addition, has ? node : undefined)
  surround(config, node, `${isBody ? '(' : ''}{ ...`, `, ${property} }${isBody ? ')' : ''}`)
}

/** Whether spreading gives this object, and not the function or the promise that leads to it. */
function isPlainResult({ config, node }: Value, isCalled: boolean): boolean {
  const functions: t.Function[] = []
  for (let site = config.sites.get(node); site; site = site.up)
    if ('params' in site.node) functions.push(site.node as t.Function)
  const [only] = functions
  return node.type === 'ObjectExpression' && functions.length === Number(isCalled) && !only?.async
}

function addToObject(
  config: ConfigFile,
  object: t.ObjectExpression,
  addition: Addition,
  seen: Set<t.Node>,
): void {
  const [key = '', ...rest] = addition.path
  // The last part that gives the key decides.
  for (const part of [...object.properties].reverse()) {
    if (part.type === 'SpreadElement') {
      const has = hasKey({ config, node: part.argument }, key)
      if (has === undefined) throw computed(config, part.argument)
      if (!has) continue
      if (isBrought(config, part.argument, addition.mark)) return
      return insertItem(config, object, propertyFor(config, addition, unwrap(part.argument)))
    }
    if (keyOf(part) !== key) continue
    if (part.type !== 'ObjectProperty') throw computed(config, part)
    if (rest.length > 0) return addToConfigs(config, part.value, { ...addition, path: rest }, seen)
    return addToList(config, part, addition)
  }
  insertItem(config, object, propertyFor(config, addition))
}

function addToList(config: ConfigFile, property: t.ObjectProperty, { code, isNested }: Addition): void {
  let list = unwrap(property.value)
  while (
    list.type === 'CallExpression' &&
    list.callee.type === 'MemberExpression' &&
    /^(filter|concat)$/.test(calleeName(list))
  )
    list = unwrap(list.callee.object)
  if (list.type === 'ArrayExpression') return insertItem(config, list, code, 0)
  const isArray = listValues(config, list, { entersFiles: true }).every(
    ({ node }) => node.type === 'ArrayExpression',
  )
  const [open, close] = isArray ? ['...', ''] : isNested ? ['', ''] : ['...(', ' ?? [])']
  if (close && /^(Conditional|Logical)Expression$/.test(list.type)) throw computed(config, list)
  const key = property.shorthand ? `${codeOf(config, property.key)}: ` : ''
  surround(config, property.value, `${key}[${code}, ${open}`, `${close}]`)
}
