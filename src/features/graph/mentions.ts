import type * as t from '@babel/types'
import { ignore } from '../../diagnostics/diagnostic'
import { parseModule, readProgram } from '../../outline'
import {
  type Context,
  dottedNameOf,
  type Evaluate,
  evaluatorFor,
  isComponent,
  isPlainString,
  isScript,
  readText,
} from '../../project'
import { withoutByteOrderMark } from '../../support/text'
import { type NodeSite, walk } from '../../support/walk'

/** A string that a file holds. */
export interface Mention {
  readonly text: string
  /** The keys above it, outermost first. In code, the names of variables and of called functions count too. */
  readonly keys: readonly string[]
}

/** Past this a file is data or a bundle, and no config. */
const LONGEST_DATA = 1_000_000
const MOST_KEYS = 12

const MAY_BE_STRING = /^(StringLiteral|TemplateLiteral|Identifier|(Call|New|Binary|Member)Expression)$/

/** The strings of a script, or of JSON, YAML, TOML or a list of commands. Nothing is run. */
export function readMentions(context: Context, file: string, workingFolder?: string): Mention[] {
  const { disk } = context
  const inCode = (program: t.Program | undefined): Mention[] =>
    program ? mentionsInCode(program, evaluatorFor(disk, file, program, workingFolder)) : []
  if (isScript(file) || isComponent(file)) return inCode(readProgram(context, file))
  const text = withoutByteOrderMark(readText(disk, file) ?? '')
  if (text.length > LONGEST_DATA) return []
  // JSON is an expression, with or without comments and trailing commas.
  const json =
    !file.endsWith('.toml') &&
    /^\s*[[{/]/.test(text) &&
    parseModule({ file: `${file}.js`, text: `(${text}\n)` }, ignore)
  return json ? inCode(json.program) : mentionsInLines(text)
}

function mentionsInCode(program: t.Program, evaluate: Evaluate): Mention[] {
  const mentions: Mention[] = []
  const inVariables: Mention[] = []
  // A site that is absent has been read as a whole, so its parts mean nothing alone.
  const places = new Map<NodeSite | undefined, { keys: readonly string[]; isInVariable: boolean }>([
    [undefined, { keys: [], isInVariable: false }],
  ])
  walk(program, (site) => {
    const { node, up, key } = site
    const above = places.get(up)
    if (!above || /^(key|id|source|property|params)$/.test(key) || node.type === 'TSLiteralType') return
    // An import is an edge already.
    if (
      node.type === 'CallExpression' &&
      (node.callee.type === 'Import' || dottedNameOf(node.callee) === 'require')
    )
      return
    const name = up && nameAbove(up.node, key)
    const keys = name ? [...above.keys, name].slice(-MOST_KEYS) : above.keys
    const isInVariable = key === 'init' || (above.isInVariable && up?.node.type !== 'ObjectProperty')
    const value = MAY_BE_STRING.test(node.type) && key !== 'callee' ? evaluate(node) : undefined
    for (const text of Array.isArray(value) ? value : [value])
      if (typeof text === 'string') (isInVariable ? inVariables : mentions).push({ text, keys })
    // A template may hold a whole path among other words, as a command does.
    const holdsCall =
      node.type === 'TemplateLiteral' && node.expressions.some(({ type }) => type === 'CallExpression')
    if (!isPlainString(value) || holdsCall) places.set(site, { keys, isInVariable })
  })
  // Where a variable is used says more than its name does.
  const used = new Set(mentions.map(({ text }) => text))
  return [...mentions, ...inVariables.filter(({ text }) => !used.has(text))]
}

function nameAbove(node: t.Node, key: string): string | undefined {
  const named =
    node.type === 'ObjectProperty'
      ? node.key
      : node.type === 'VariableDeclarator'
        ? node.id
        : node.type === 'AssignmentExpression'
          ? node.left
          : node.type === 'CallExpression' && key === 'arguments'
            ? node.callee
            : undefined
  if (!named || named.type === 'StringLiteral') return named?.value
  const name = dottedNameOf(named)
  // These wrap a whole config, or only spell a path.
  return /^(module\.exports|define\w*|(path\.)?(join|resolve)|\(\))$/.test(name)
    ? undefined
    : name.split('.').at(-1)
}

/** YAML and TOML, as far as keys and strings go. A parser would refuse a tool's own tags and templates. */
function mentionsInLines(text: string): Mention[] {
  let open: { indent: number; key: string }[] = []
  return text.split(/\r?\n/).flatMap((whole) => {
    const line = whole.replace(/(^|\s)#.*/, '').trimEnd()
    const table = /^\[\[?([\w.-]+)\]\]?$/.exec(line)?.[1]
    if (table) open = table.split('.').map((key) => ({ indent: -1, key }))
    const [, margin = '', key, value = ''] =
      /^([\s-]*)(?:["']?([\w./@-]+)["']?\s*(?::(?!\S)|=))?\s*(.*)$/s.exec(line) ?? []
    if (table || line === '') return []
    open = open.filter(({ indent }) => indent < margin.length).slice(-MOST_KEYS)
    if (key) open.push({ indent: margin.length, key })
    const keys = open.map((each) => each.key)
    const items = /^["'[{]/.test(value) ? value.match(/"[^"]*"|'[^']*'|[^\s"',[\]{}]+/g) : [value]
    return (items ?? []).filter(Boolean).map((item) => ({ text: item.replace(/^(["'])(.*)\1$/, '$2'), keys }))
  })
}
