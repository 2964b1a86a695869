import { isWord } from './tokenizer'
import type { Descriptor, Item, Member, Meta, Modifier, Name, Reach, Selector, UseTree } from './tree'

/** Text that parses back to the same items. */
export const printItems = (items: readonly Item[]): string => items.map(printItem).join(',\n')

export function printMeta(meta: Meta): string {
  const name = printName(meta.name)
  if (meta.kind === 'pair') return `${name} = ${printName(meta.value)}`
  return meta.kind === 'list' ? `${name}(${meta.items.map(printMeta).join(', ')})` : name
}

export function printVisibility(visibility: Reach): string {
  if (visibility.kind === 'tier') return visibility.name
  if (visibility.kind === 'in') return `pub(in ${visibility.path.map(printName).join('::')})`
  return visibility.kind === 'pub' ? 'pub' : `pub(${visibility.kind})`
}

export function printName({ text, quoted }: Pick<Name, 'text' | 'quoted'>): string {
  if (quoted || !isWord(text)) return `"${text.replace(/[\\"`]/g, '\\$&')}"`
  return text === 'for' || text === 'as' ? `r#${text}` : text
}

function printItem(item: Item): string {
  if (item.kind === 'debug') return '#![debug]'
  const prefix = printPrefix(
    item.attributes,
    item.kind === 'group' ? item.descriptor : item.kind === 'use' ? { reach: item.reach } : {},
  )
  if (item.kind === 'use') return `${prefix}use ${printUseTree(item.tree)}`
  if (item.kind === 'layer-use') return `${prefix}layer use ${item.path.map(printName).join('::')}`
  return `${prefix}${item.kind === 'layer' ? 'layer' : 'mod'} { ${item.members.map(printMember).join(', ')} }`
}

function printUseTree(tree: UseTree): string {
  const path = tree.path.map(printName)
  if (tree.kind === 'name')
    return `${tree.isType ? 'type ' : ''}${path.join('::')}${tree.alias ? ` as ${printName(tree.alias)}` : ''}`
  return [...path, tree.kind === 'glob' ? '*' : `{ ${tree.trees.map(printUseTree).join(', ')} }`].join('::')
}

const printMember = (member: Member): string =>
  printPrefix(member.attributes, member.descriptor) +
  printSelector(member.selector) +
  (member.body ? ` { ${printItems(member.body)} }` : '')

function printPrefix(attributes: readonly Meta[], descriptor: Descriptor): string {
  const parts = [
    ...attributes.map((attribute) => `#[${printMeta(attribute)}]`),
    descriptor.reach && printVisibility(descriptor.reach),
    descriptor.flat && printModifier('flat', descriptor.flat),
    descriptor.default && printModifier('default', descriptor.default),
  ]
  return parts.map((part) => (part ? `${part} ` : '')).join('')
}

const printModifier = (keyword: string, { reach }: Modifier): string =>
  reach ? `${keyword}(${printVisibility(reach)})` : keyword

function printSelector(selector: Selector): string {
  if (selector.kind === 'wildcard') return '*'
  if (selector.kind === 'name')
    return printName(selector.name) + (selector.alias ? ` as ${printName(selector.alias)}` : '')
  return printName(selector.first) + (selector.inclusive ? '..=' : '..') + printName(selector.last)
}
