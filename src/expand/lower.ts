import { error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { MOST_MODULES, TOO_MANY_MODULES } from '../syntax/limits'
import type { Descriptor, Item, Name, Selector, Visibility } from '../syntax/tree'
import { applyAttributes, type Attributes, NO_ATTRIBUTES } from './attributes'
import type { Judge } from './configuration'
import { type Declaration, isExported, isPattern, type ModuleDeclaration } from './declaration'
import { namesInRange } from './ranges'

/** Flattens groups and ranges to one declaration for each module. Those that are switched off stay, marked so. */
export function lowerItems(items: readonly Item[], judge: Judge, report: Report): Declaration[] {
  const declarations: Declaration[] = []
  for (const group of items) {
    if (group.kind !== 'group') continue
    const shared = applyAttributes(NO_ATTRIBUTES, group.attributes, judge, report)
    for (const { descriptor, selector, attributes: own } of group.members) {
      const variants = shared.flatMap((inherited) => applyAttributes(inherited, own, judge, report))
      const names = namesOf(selector, report)
      if (declarations.length + names.length > MOST_MODULES) {
        report(error('limit', TOO_MANY_MODULES, selector.span, { help: 'spread them over several files' }))
        return []
      }
      for (const name of names) {
        for (const attributes of variants) {
          const declaration = declare(name, selector, { ...group.descriptor, ...descriptor }, attributes)
          if (isCoherent(declaration, selector, report)) declarations.push(declaration)
        }
      }
    }
  }
  return declarations
}

function namesOf(selector: Selector, report: Report): Name[] {
  if (selector.kind === 'name') return [selector.name]
  const texts = selector.kind === 'range' ? namesInRange(selector, report) : ['*']
  return texts.map((text) => ({ text, quoted: false, span: selector.span }))
}

function declare(
  name: Name,
  selector: Selector,
  descriptor: Descriptor,
  attributes: Attributes,
): ModuleDeclaration {
  const { span } = name
  const orPrivate = (reach: Visibility | undefined): Visibility => reach ?? { kind: 'self', span }
  return {
    kind: 'module',
    name,
    alias: selector.kind === 'name' ? selector.alias : undefined,
    visibility: orPrivate(descriptor.reach),
    flat: descriptor.flat && orPrivate(descriptor.flat.reach),
    default: descriptor.default && orPrivate(descriptor.default.reach),
    attributes,
    span,
  }
}

function isCoherent(declaration: ModuleDeclaration, selector: Selector, report: Report): boolean {
  const { visibility, flat, alias, attributes, span } = declaration
  const refuse = (message: string, at: Span, help: string): false => {
    report(error('invalid-declaration', message, at, { help }))
    return false
  }
  if (declaration.default && isExported(visibility) && isExported(declaration.default)) {
    const help = 'keep `pub` to export the namespace, or `default(pub)` to export the default'
    return refuse('`pub` and `default(pub)` claim one name twice', span, help)
  }
  if (attributes.lazy && (flat || declaration.default || attributes.eager)) {
    const other = flat ? 'flat' : declaration.default ? 'default' : 'eager'
    return refuse(
      `a \`lazy\` module cannot be \`${other}\``,
      attributes.lazy,
      `\`${other}\` loads the module at once: drop one of the two`,
    )
  }
  const isSeveral = selector.kind === 'range' || isPattern(declaration)
  if (isSeveral && alias)
    return refuse('a pattern cannot have an `as` name', alias.span, 'declare that one module by its name')
  if (isSeveral && attributes.path) {
    return refuse(
      '`path` names one file, but this declares several modules',
      attributes.path.span,
      'for another folder, write `mod "folder/*"`',
    )
  }
  return true
}
