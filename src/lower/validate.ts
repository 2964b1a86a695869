import { type Diagnostic, error } from '../diagnostics/diagnostic'
import { type Span, textOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { printVisibility } from '../syntax/print'
import type { Descriptor, Group, Layer, Member, Name, Selector } from '../syntax/tree'
import {
  isKeywordSegment,
  isPattern,
  type ModuleDeclaration,
  namingSegmentOf,
  type UseDeclaration,
} from './declaration'

const refuse = (message: string, span: Span, help: string): Diagnostic =>
  error('invalid-declaration', message, span, { help })

const refuseExcept = ({ span }: Name): Diagnostic =>
  refuse('`except` belongs to a `mod` with a `*`', span, 'write it as in `mod * for except(a, "b*")`')

/** What contradicts itself in a declaration, whatever the disk holds. */
export function faultOfModule(
  declaration: ModuleDeclaration,
  selector: Selector,
  descriptor: Descriptor,
): Diagnostic | undefined {
  const { flat, alias, body, attributes, span } = declaration
  if ([descriptor.reach, descriptor.default?.reach].every((reach) => reach && reach.kind !== 'self')) {
    return refuse(
      '`pub` and `default(pub)` claim one name twice',
      span,
      'keep `pub` to export the namespace, or `default(pub)` to export the default',
    )
  }
  if (attributes.lazy && (flat || declaration.default || attributes.eager)) {
    const other = flat ? 'flat' : declaration.default ? 'default' : 'eager'
    return refuse(
      `a \`lazy\` module cannot be \`${other}\``,
      attributes.lazy,
      `\`${other}\` loads the module at once: drop one of the two`,
    )
  }
  if (body && (attributes.lazy || declaration.default)) {
    const word = attributes.lazy ? 'lazy' : 'default'
    return refuse(
      `an inline module has no file, so it cannot be \`${word}\``,
      attributes.lazy ?? span,
      `put \`${word}\` on the modules inside it`,
    )
  }
  const [exception] = attributes.except ?? []
  if (exception && !isPattern(declaration)) return refuseExcept(exception)
  if (selector.kind !== 'range' && !isPattern(declaration)) return undefined
  if (body) return refuse('an inline module needs one name', span, 'put the pattern inside the braces')
  if (alias)
    return refuse('a pattern cannot have an `as` name', alias.span, 'declare that one module by its name')
  return (
    attributes.path &&
    refuse(
      '`path` names one file, but this declares several modules',
      attributes.path.span,
      'for another folder, write `mod "folder/*"`',
    )
  )
}

export function faultOfPick(
  declaration: ModuleDeclaration,
  { selector, pick, body }: Member,
  group: Group | Layer,
): Diagnostic | undefined {
  if (!pick) return undefined
  const { flat, visibility } = declaration
  const { span } = pick
  if (selector.kind !== 'name' || isPattern(declaration))
    return refuse('a pick takes names from one module', span, 'name each module: `{ a::x, b::y }`')
  if (body) return refuse('an inline module takes no pick', span, 'take the names with a `use` after it')
  if (flat) return undefined
  const entry = `${textOf(selector.span)}::${textOf(span).replace(/\s+/g, ' ')}`
  const reach = visibility.kind === 'self' || group.kind === 'layer' ? 'pub' : printVisibility(visibility)
  const help = `write ${quote(`flat(${reach}) mod ${entry}`)} to export the names, or \`flat mod\` for this file alone`
  return refuse('a pick takes members, so it needs `flat`', span, help)
}

export function faultOfUse(use: UseDeclaration): Diagnostic | undefined {
  const { isGlob, alias, attributes, span } = use
  if (attributes.path)
    return refuse(
      '`path` belongs to `mod`, not to `use`',
      attributes.path.span,
      'start the path with a quoted specifier: `use "./file.js"::name`',
    )
  if (attributes.lazy)
    return refuse(
      '`lazy` belongs to `mod`, not to `use`',
      attributes.lazy,
      'declare the module with `mod a for lazy`',
    )
  if (attributes.open)
    return refuse('`open` belongs to `mod`, not to `use`', attributes.open, 'a `use` makes no module private')
  if (attributes.except?.[0]) return refuseExcept(attributes.except[0])
  const last = namingSegmentOf(use)
  if (!last) return refuse('`*` needs a path before it', span, 'name a module, as in `use a::*`')
  if (isGlob || alias || !isKeywordSegment(last)) return undefined
  const help = `name it with \`as\`, or take its members with \`${last.text}::*\``
  return refuse(`\`${last.text}\` gives no name to use`, last.span, help)
}

export function faultOfLayer({ attributes: { lazy } }: ModuleDeclaration): Diagnostic | undefined {
  const help = 'its names join this file, which loads it at once: write `pub mod` instead'
  return lazy && refuse('a layer cannot be `lazy`', lazy, help)
}

export function faultInTier({ path, isGlob, alias, span }: UseDeclaration): Diagnostic | undefined {
  if (isGlob || (alias ?? path.at(-1))?.text !== 'default') return undefined
  const message = 'a name `default` cannot climb, so it has no place in a tier'
  return refuse(message, alias?.span ?? span, 'name it with `as`')
}
