// A printer for whole templates, the inverse against which the parser is tested.
const { printMeta, printName, printVisibility } = require('../../src/syntax/print')

/** Text that parses back to the same items. */
const printItems = (items) => items.map(printItem).join(',\n')

function printItem(item) {
  if (item.kind === 'debug') return '#![debug]'
  if (item.kind === 'sealed')
    return item.exceptions.length > 0
      ? `#![sealed(except(${item.exceptions.map(printName).join(', ')}))]`
      : '#![sealed]'
  const prefix = printPrefix(
    item.attributes,
    item.kind === 'group' ? item.descriptor : item.kind === 'use' ? { reach: item.reach } : {},
  )
  if (item.kind === 'use') return `${prefix}use ${printUseTree(item.tree)}`
  if (item.kind === 'layer-use') return `${prefix}layer use ${item.path.map(printName).join('::')}`
  return `${prefix}${item.kind === 'layer' ? 'layer' : 'mod'} { ${item.members.map(printMember).join(', ')} }`
}

function printUseTree(tree) {
  const path = tree.path.map(printName)
  if (tree.kind === 'name')
    return `${tree.isType ? 'type ' : ''}${path.join('::')}${tree.alias ? ` as ${printName(tree.alias)}` : ''}`
  return [...path, tree.kind === 'glob' ? '*' : `{ ${tree.trees.map(printUseTree).join(', ')} }`].join('::')
}

const printMember = (member) =>
  printPrefix(member.attributes, member.descriptor) +
  printSelector(member.selector) +
  (member.pick ? `::${printUseTree(member.pick)}` : '') +
  (member.body ? ` { ${printItems(member.body)} }` : '')

function printPrefix(attributes, descriptor) {
  const parts = [
    ...attributes.map((attribute) => `#[${printMeta(attribute)}]`),
    descriptor.reach && printVisibility(descriptor.reach),
    descriptor.flat && printModifier('flat', descriptor.flat),
    descriptor.default && printModifier('default', descriptor.default),
  ]
  return parts.map((part) => (part ? `${part} ` : '')).join('')
}

const printModifier = (keyword, { reach }) => (reach ? `${keyword}(${printVisibility(reach)})` : keyword)

function printSelector(selector) {
  if (selector.kind === 'wildcard') return '*'
  if (selector.kind === 'name')
    return printName(selector.name) + (selector.alias ? ` as ${printName(selector.alias)}` : '')
  return printName(selector.first) + (selector.inclusive ? '..=' : '..') + printName(selector.last)
}

module.exports = { printItems }
