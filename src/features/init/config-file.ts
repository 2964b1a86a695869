import type * as t from '@babel/types'
import type MagicString from 'magic-string'
import { ignore } from '../../diagnostics/diagnostic'
import { editText } from '../../emit/rewrite'
import { styleOf } from '../../emit/text-style'
import { type NodeSite, parseModule, walk } from '../../outline'
import { isScript } from '../../project'
import { loadParser } from '../../support/libraries'
import { attempt } from '../../support/text'

/** Why a config is left for its owner to edit. */
export class Unsafe extends Error {}

/** A config's text and tree, with the edits made so far. JSON is read as an expression, so one editor serves both. */
export interface ConfigFile {
  readonly file: string
  readonly text: string
  readonly top: t.Program | t.Expression
  readonly sites: ReadonlyMap<t.Node, NodeSite>
  readonly output: MagicString
  /** The config that one of its specifiers leads to, if that is a file of the project. */
  readonly follow: (specifier: string) => ConfigFile | undefined
}

export const parseConfig = (file: string, text: string): ConfigFile['top'] | undefined =>
  isScript(file)
    ? parseModule({ file, text }, ignore)?.program
    : attempt(() => loadParser().parseExpression(text, { attachComment: false }))

export function openConfig(file: string, text: string, follow: ConfigFile['follow']): ConfigFile | undefined {
  const top = parseConfig(file, text)
  if (!top) return undefined
  const sites = new Map<t.Node, NodeSite>()
  walk(top, (site) => sites.set(site.node, site))
  return { file, text, top, sites, output: editText(text), follow }
}

export const startOf = (node: t.Node): number => node.start ?? 0
export const endOf = (node: t.Node): number => node.end ?? 0
export const codeOf = ({ text }: ConfigFile, node: t.Node): string => text.slice(startOf(node), endOf(node))

export const isJson = ({ top }: ConfigFile): boolean => top.type !== 'Program'

export const lineStartAt = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1

export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStartAt(text, offset)))?.[0] ?? ''

/** A string in the file's own quotes. */
export function stringIn(config: ConfigFile, value: string): string {
  const sample = [...config.sites.keys()].find(({ type }) => type === 'StringLiteral')
  const isDouble = sample ? config.text[startOf(sample)] === '"' : isJson(config)
  const quoted = JSON.stringify(value)
  return isDouble ? quoted : `'${quoted.slice(1, -1)}'`
}

export const keyIn = (config: ConfigFile, key: string): string =>
  isJson(config) || !/^\w+$/.test(key) ? stringIn(config, key) : key

export function semicolonIn(config: ConfigFile): string {
  const body = config.top.type === 'Program' ? config.top.body : []
  return body.some((statement) => codeOf(config, statement).endsWith(';')) ? ';' : ''
}

/** Code that was written with `\n` and two spaces, laid out as the file is at this indentation. */
export function layOut({ text }: ConfigFile, code: string, margin: string): string {
  const { lineEnd, indent } = styleOf(text)
  return code.replace(
    /\n((?: {2})*)/g,
    (_, blanks: string) => lineEnd + margin + indent.repeat(blanks.length / 2),
  )
}

export type List = t.ObjectExpression | t.ArrayExpression | t.CallExpression

export const itemsOf = (list: List): t.Node[] =>
  list.type === 'ObjectExpression'
    ? list.properties
    : list.type === 'CallExpression'
      ? list.arguments
      : list.elements.flatMap((element) => element ?? [])

/** Adds an item at an index, by default last. Comments stay with the items that they stand above or behind. */
export function insertItem(config: ConfigFile, list: List, code: string, index = Infinity): void {
  const { text, output } = config
  const items = itemsOf(list)
  const open = list.type === 'CallExpression' ? text.indexOf('(', endOf(list.callee)) : startOf(list)
  const [first] = items
  if (!first) {
    const isOwnLine = list.type === 'ObjectExpression' && text.trim().includes('\n')
    const hasLines = codeOf(config, list).includes('\n')
    const pad = list.type === 'ObjectExpression' ? ' ' : ''
    const lines = `\n  ${code.replaceAll('\n', '\n  ')}${isJson(config) ? '' : ','}${hasLines ? '' : '\n'}`
    const added = isOwnLine || hasLines ? lines : pad + code + pad
    return void output.appendLeft(open + 1, layOut(config, added, indentAt(text, open)))
  }
  const hasLines = text.slice(open, startOf(first)).includes('\n')
  const item = layOut(config, hasLines ? `\n${code}` : code, indentAt(text, startOf(first)))
  const pastComment = (offset: number): number =>
    offset + (/^[ \t]*(\/\/.*|\/\*.*?\*\/[ \t]*(?=\r?\n))/.exec(text.slice(offset))?.[0].length ?? 0)
  const previous = items[Math.min(index, items.length) - 1]
  if (!previous) {
    const place = hasLines ? pastComment(open + 1) : open + 1 + text.slice(open + 1).search(/[^ ]/)
    return void output.appendLeft(place, hasLines ? `${item},` : `${item}, `)
  }
  let end = endOf(previous)
  // An item's own parentheses lie outside its node.
  for (const [gap] of text.slice(end, endOf(list) - 1).matchAll(/\s*\)/gy)) end += gap.length
  const comma = /^(\s|\/\*.*?\*\/|\/\/.*\r?\n)*,/.exec(text.slice(end))?.[0]
  if (!comma) output.appendLeft(end, ',')
  const place = end + (comma?.length ?? 0)
  output.appendLeft(hasLines ? pastComment(place) : place, `${hasLines ? '' : ' '}${item}${comma ? ',' : ''}`)
}

export function surround({ output }: ConfigFile, node: t.Node, before: string, after: string): void {
  output.prependRight(startOf(node), before).appendLeft(endOf(node), after)
}
