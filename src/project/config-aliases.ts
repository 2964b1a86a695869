import type * as t from '@babel/types'
import { type Diagnostic, warning } from '../diagnostics/diagnostic'
import { type Source, type Span, textOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { loadParser } from '../support/libraries'
import { isRecord, messageOf } from '../support/text'
import { type Alias, type AliasTable, type AliasTarget, byKey, byMapper, byPattern } from './alias-rule'
import { type AliasSite, listAliasSites, MENTIONS_ALIASES } from './alias-sites'
import type { Disk } from './context'
import { isScript, isTypeScript } from './file-names'
import { tryToRead } from './manifest'
import { type Evaluate, evaluatorFor, isPlainString, type StaticValue } from './static-values'

/** What one tool's config says of aliases. It is read, and never run. */
export interface AliasConfig {
  readonly tables: readonly AliasTable[]
  /** What could not be read, with the alias's key where that is known. */
  readonly gaps: readonly { readonly key?: string; readonly fault: Diagnostic }[]
}

interface Entry {
  readonly key: StaticValue
  readonly value: StaticValue
  readonly node: t.Node
}

/** `folder` is where the tool runs. */
export function readAliasConfig(disk: Disk, file: string, folder: string): AliasConfig | undefined {
  const { text = '', failure } = tryToRead(disk, file)
  // Without its NULs a file in UTF-16 is found too, and then reported.
  if (!failure && !MENTIONS_ALIASES.test(text.replaceAll('\0', ''))) return undefined
  const source = { file, text: text.includes('\0') ? '' : text }
  let program: t.Program
  try {
    if (failure) throw failure.cause
    if (source.text !== text) throw new Error('it is not UTF-8 text; save it as UTF-8')
    program = parseConfig(source)
  } catch (cause) {
    const start = (cause as { pos?: number }).pos ?? 0
    const message = `cannot read the aliases in ${disk.path.basename(file)}: ${messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '')}`
    const help = 'mend the file, or give its aliases in the option `alias`'
    return {
      tables: [],
      gaps: [{ fault: warning('unreadable-config', message, { source, start, end: start }, { help }) }],
    }
  }

  const evaluate = evaluatorFor(disk, file, program, folder)
  const spanOf = ({ start, end }: t.Node): Span => ({ source, start: start ?? 0, end: end ?? 0 })
  const isTestTool = /(^|[\\/])((jest|vitest)[^\\/]*|\.storybook[\\/][^\\/]*)$/.test(file)
  const gaps: AliasConfig['gaps'][number][] = []

  function readSite(site: AliasSite): AliasTable[] {
    const owner = evaluate(site.owner)
    const rootDir = disk.path.resolve(
      folder,
      isRecord(owner) && typeof owner.rootDir === 'string' ? owner.rootDir : '',
    )
    const withRoot = (target: string): string =>
      target.replace(/^<rootDir>\/?/, () => rootDir + disk.path.sep)
    const isLastResort = isTestTool || site.isForTests
    if (site.kind === 'roots') {
      const roots = [evaluate(site.value)].flat().filter(isPlainString)
      const packagesAt = roots.findIndex((root) => root.endsWith('node_modules'))
      return roots.flatMap((root, index) => {
        const rewrite: Alias['rewrite'] = (request) => [
          disk.path.join(disk.path.resolve(rootDir, withRoot(root)), request),
        ]
        const isLate = isLastResort || (packagesAt >= 0 && packagesAt < index)
        return root.endsWith('node_modules') ? [] : [[{ folder, isLastResort: isLate, rewrite }]]
      })
    }
    const table = listEntries(site, evaluate).flatMap(({ key, value, node }): Alias[] => {
      const values: StaticValue[] = [value].flat()
      const targets = values.flatMap((each): AliasTarget[] =>
        each === false ? [each] : isPlainString(each) ? [withRoot(each)] : [],
      )
      const name = key instanceof RegExp || isPlainString(key) ? String(key) : undefined
      // What repeats the tool's own aliases, or tsconfig's, adds nothing that is not read elsewhere.
      const isCopy =
        name === undefined &&
        /\.(alias|moduleNameMapper)\b|tsconfig|compilerOptions|pathsToModuleNameMapper/i.test(
          textOf(spanOf(node)),
        )
      if ((name === undefined || targets.length < values.length) && !isCopy)
        gaps.push({ key: name, fault: explainGap(name, spanOf(node)) })
      if (name === undefined) return []
      const rewrite =
        key instanceof RegExp
          ? byPattern(key, targets)
          : (site.kind === 'mapper' ? byMapper : byKey)(name, targets)
      return [{ key: name, folder, isLastResort, rewrite }]
    })
    // A key may have a value in each branch of a condition, and both count.
    const isRepeat = (alias: Alias, index: number): boolean =>
      index > 0 && table[index - 1]?.key === alias.key
    return [
      table.filter((each, index) => !isRepeat(each, index)),
      ...table.filter(isRepeat).map((each) => [each]),
    ]
  }
  return {
    tables: listAliasSites(program, evaluate)
      .flatMap(readSite)
      .filter((table) => table.length > 0),
    gaps,
  }
}

function explainGap(key: string | undefined, span: Span): Diagnostic {
  const subject = key === undefined ? 'these aliases are' : `the alias ${quote(key)} is`
  const help = `moddef runs no config: give ${key === undefined ? 'them' : 'it'} in the option \`alias\`, as a path or as \`false\``
  return warning('unreadable-config', `${subject} not plainly written, so imports may be missed`, span, {
    help,
  })
}

/** Babel's parser reads JSON too, with comments and trailing commas, and keeps positions. */
function parseConfig({ file, text }: Source): t.Program {
  const { parse, parseExpression } = loadParser()
  if (isScript(file))
    return parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      plugins: isTypeScript(file) ? ['typescript'] : ['jsx', 'flow'],
    }).program
  const expression = parseExpression(text, { errorRecovery: true })
  return {
    type: 'Program',
    sourceType: 'script',
    directives: [],
    body: [{ type: 'ExpressionStatement', expression }],
  }
}

/** Each value that an expression may have: the commands look at every build. */
function branchesOf(node: t.Node): t.Node[] {
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(branchesOf)
  if (node.type === 'LogicalExpression')
    return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(branchesOf)
  if (node.type === 'SpreadElement') return branchesOf(node.argument)
  const isNothing = node.type === 'NullLiteral' || (node.type === 'Identifier' && node.name === 'undefined')
  return isNothing ? [] : [node]
}

/** A literal is taken apart, so that a warning points at the one entry that is not plain. */
function listEntries({ key, value }: AliasSite, evaluate: Evaluate): Entry[] {
  const pair = (name: StaticValue, node: t.Node): Entry[] =>
    branchesOf(node).map((each) => ({ key: name, value: evaluate(each), node: each }))
  function read(node: t.Node): Entry[] {
    if (node.type === 'ArrayExpression')
      return node.elements.flatMap((each) => (each ? branchesOf(each) : [])).flatMap(read)
    const whole = evaluate(node)
    if (node.type !== 'ObjectExpression' || isOneEntry(whole)) return entriesIn(whole, node)
    return node.properties.flatMap((each) => {
      if (each.type === 'SpreadElement') return branchesOf(each).flatMap(read)
      const name = !each.computed && each.key.type === 'Identifier' ? each.key.name : evaluate(each.key)
      return pair(name, each.type === 'ObjectProperty' ? each.value : each)
    })
  }
  return key === undefined
    ? branchesOf(value).flatMap(read)
    : pair(typeof key === 'string' ? key : evaluate(key), value)
}

/** Vite's `{ find, replacement }`, or webpack's `{ name, alias }`. */
const isOneEntry = (value: StaticValue): boolean =>
  isRecord(value) && (('find' in value && 'replacement' in value) || ('name' in value && 'alias' in value))

function entriesIn(value: StaticValue, node: t.Node): Entry[] {
  if (Array.isArray(value)) return value.flatMap((each: StaticValue) => entriesIn(each, node))
  // A string under `alias` is some other setting, such as a flag's short name.
  if (!isRecord(value)) return value === undefined ? [{ key: undefined, value, node }] : []
  const fields = value as Record<string, StaticValue>
  return isOneEntry(value)
    ? [{ key: fields.find ?? fields.name, value: fields.replacement ?? fields.alias, node }]
    : Object.entries(fields).map(([key, each]) => ({ key, value: each, node }))
}
