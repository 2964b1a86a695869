import type * as t from '@babel/types'
import { ignore } from '../../diagnostics/diagnostic'
import type { Source } from '../../diagnostics/source'
import { literalOf, type NodeSite, parseModule, readSpecifiers, specifierIn, walk } from '../../outline'
import { withoutByteOrderMark } from '../../support/text'

/** Wherever one of these is named, the registry may be another after the imports have run. */
const SWAPS = /^(resetModules|isolateModules(Async)?|doMock|doUnmock|dontMock|setMock|autoMockO(n|ff))$/

/** Jest moves these above the imports, but only where they are statements at the top level. */
const HOISTED = /^(mock|unmock|deepUnmock|(en|dis)ableAutomock)$/

/** Whether a test, a helper or a config asks Jest for other modules than those that the imports got. */
export function swapsRegistry(source: Source): boolean {
  const { file, text } = source
  const code = file.endsWith('.json')
    ? { file: 'config.js', text: `(${withoutByteOrderMark(text)}\n)` }
    : source
  const program = parseModule(code, ignore)?.program
  if (!program) return true
  const jestNames = new Set(['jest'])
  for (const node of program.body.filter((each) => specifierIn(each) === '@jest/globals'))
    for (const { name, alias } of readSpecifiers(code, node)) if (name === 'jest') jestNames.add(alias)

  /** `jest`, or a chain of its calls such as `jest.mock('a').mock('b')`. */
  function isJest(node: t.Node): boolean {
    if (node.type === 'Identifier') return jestNames.has(node.name)
    if (node.type === 'CallExpression' && 'object' in node.callee)
      return !/^(fn|spyOn|mocked|require\w+)$/.test(keyOf(node.callee)) && isJest(node.callee.object)
    return keyOf(node) === 'jest'
  }

  let isSwapping = false
  walk(program, (site) => {
    const { node, up } = site
    const key = keyOf(node)
    const isOff = node.type === 'ObjectProperty' && node.value.type === 'BooleanLiteral' && !node.value.value
    const owner = 'object' in node ? node.object : up?.node.type === 'ObjectPattern' && initOf(up.up?.node)
    if ((SWAPS.test(key) && !isOff) || (HOISTED.test(key) && owner && isJest(owner) && !isHoisted(site)))
      isSwapping = true
  })
  return isSwapping
}

const initOf = (node: t.Node | undefined): t.Node | null | undefined =>
  node?.type === 'VariableDeclarator' ? node.init : undefined

/** The name in `a.name`, `a['name']` or `{ name: … }`. */
function keyOf(node: t.Node): string {
  const key = 'property' in node ? node.property : node.type === 'ObjectProperty' ? node.key : undefined
  const isComputed = 'computed' in node && node.computed
  return (key?.type === 'Identifier' && !isComputed ? key.name : key && literalOf(key)) ?? ''
}

/** Whether a method is called in a top-level statement that is nothing but such calls. */
function isHoisted({ key, up: call }: NodeSite): boolean {
  const next = key === 'callee' ? call?.up : undefined
  if (next?.node.type === 'ExpressionStatement') return next.up?.node.type === 'Program'
  return next !== undefined && call?.key === 'object' && HOISTED.test(keyOf(next.node)) && isHoisted(next)
}
