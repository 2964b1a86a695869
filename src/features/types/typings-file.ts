import { exportName, literal } from '../../emit/text-style'
import type { Attributes } from '../../lower/attributes'
import {
  findFile,
  hasSpecifier,
  type InlineRef,
  listMembers,
  type ModuleRef,
  type Target,
} from '../../modules'
import { readOutline } from '../../outline'
import {
  bindingNameOf,
  canBeVariable,
  type Context,
  isInstalledPath,
  isRelative,
  isScript,
  relativePath,
  type Tsconfig,
  withOutputExtension,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { compareCodePoints } from '../../support/text'
import { findOwnFile, isCovered, makeTypeable } from './barrel'
import { isCheckable } from './checkable'

/** Whose eyes the file is for. A published file and a sidecar's source are checked, and there private names are no exports. */
export interface Purpose {
  readonly isPublished?: boolean
  readonly isSource?: boolean
}

/** A declaration file in the making. It collects the top-level imports that its body needs. */
export class TypingsFile {
  /** The real paths of the modules that it refers to. */
  readonly referenced = new Set<string>()
  /** By specifier, in quotes: whether TypeScript can read the module, and the names that are taken from it. */
  readonly modules = new Map<string, { isChecked: boolean; names: Set<string> }>()
  private readonly aliasByKey = new Map<string, string>()
  private readonly takenNames = new Set<string>()
  private readonly namespaces = new Map<InlineRef, string>()
  /** The declarations that the names given out so far need. */
  readonly preamble: string[] = []

  constructor(
    readonly context: Context,
    private readonly folder: string,
    private readonly tsconfig: Tsconfig | undefined,
    readonly purpose: Purpose = {},
  ) {}

  /** In quotes. Inside an augmentation TypeScript resolves only specifiers that the file also imports. */
  specifierOf(module: ModuleRef, name?: string): string {
    const specifier = literal(typesSpecifier(this.context, this.folder, module))
    const { names } = getOrCreate(this.modules, specifier, () => ({
      isChecked:
        this.purpose.isSource === true && isCheckable(this.context, this.tsconfig, this.folder, module),
      names: new Set<string>(),
    }))
    if (name !== undefined) names.add(name)
    const file = findOwnFile(this.context, module)
    if (file) this.referenced.add(file)
    return specifier
  }

  /** A dotted name for the target, with all its meanings: value, type and namespace. */
  entityOf(target: Target, attributes?: Attributes, isType = false): string {
    if (target.kind === 'local') return this.declare("'unknown'", 'value', declareUnknown)
    if (target.module.kind === 'inline') return this.namespaceOf(target.module, attributes)
    if (target.module.kind === 'property') {
      const { holder, name } = target.module
      return `${this.entityOf({ kind: 'member', module: holder, name })}${target.kind === 'member' ? `.${target.name}` : ''}`
    }
    const from = this.specifierOf(target.module, target.kind === 'member' ? target.name : undefined)
    if (target.kind === 'lazy') {
      // An editor shows the comment of the declaration that an export leads to.
      const doc = docComment(attributes)
      return this.declare(from, 'lazy', (name) => `${doc}declare const ${name}: ${lazyType(from)}`, doc)
    }
    if (target.kind !== 'member' || (canBeVariable(target.name) && !isType)) {
      const namespace = this.mayLeadBack(target.module)
        ? this.declare(from, 'module', (name) => `import ${name} = require(${from})`)
        : this.declare(from, '', (name) => `import * as ${name} from ${from}`)
      return target.kind === 'member' ? `${namespace}.${target.name}` : namespace
    }
    // `export import` takes no reserved word, `default` among them, and no `type`.
    const imported = this.identifierOf(target, attributes, isType)
    return `${this.declare(from, `${isType ? 'type ' : ''}${target.name} holder`, (name) => `declare namespace ${name} { export { ${imported} as held } }`)}.held`
  }

  /** Like `entityOf`, but one identifier, which `export { … }` needs. */
  identifierOf(target: Target, attributes?: Attributes, isType = false): string {
    if (target.kind === 'member' && isInFile(target)) {
      const from = this.specifierOf(target.module, target.name)
      const modifier = isType ? 'type ' : ''
      const importAs = (name: string): string =>
        `import ${modifier}{ ${aliased(target.name, name)} } from ${from}`
      return this.declare(from, modifier + target.name, importAs)
    }
    const entity = this.entityOf(target, attributes)
    return entity.includes('.')
      ? this.declare(entity, 'alias', (name) => `import ${name} = ${entity}`)
      : entity
  }

  uniqueName(wanted: string): string {
    let name = wanted
    for (let count = 2; this.takenNames.has(name); count++) name = `${wanted}${count}`
    this.takenNames.add(name)
    return name
  }

  /** The modules that the preamble does not import. */
  listBareImports(): string[] {
    return [...this.modules.keys()]
      .filter((from) => !this.aliasByKey.has(`${from} `))
      .sort(compareCodePoints)
      .map((from) => `import ${from}`)
  }

  /** `{ a as b }`, with its comment. In source that has a line of its own, so that a directive can stand below it. */
  braced(attributes: Attributes | undefined, specifier: string): string {
    const doc = docComment(attributes, this.purpose.isSource ? '\n' : ' ')
    return doc && this.purpose.isSource
      ? printBlock('', [`${doc}${specifier},`]).trimStart()
      : `{ ${doc}${specifier} }`
  }

  /** `import *` resolves every alias in the module at once, and one that needs that import becomes `any`. */
  private mayLeadBack(module: ModuleRef): boolean {
    const file = !this.purpose.isPublished && findFile(this.context, module)
    if (!file || !isScript(file) || isInstalledPath(this.context.disk, file)) return false
    const { macro, stars, exports: exported, isCommonJs } = readOutline(this.context, file)
    const reexports = [...exported.values()].some(({ target }) => target.kind !== 'local')
    return !isCommonJs && (macro.templates.length > 0 || stars.length > 0 || reexports)
  }

  private namespaceOf(module: InlineRef, attributes: Attributes | undefined): string {
    const known = this.namespaces.get(module)
    if (known) return known
    const name = this.uniqueName(`_${module.name}`.replace(/[^\p{ID_Continue}$]/gu, '_'))
    this.namespaces.set(module, name)
    const specifiers = listMembers(this.context, module).flatMap((member) => {
      const target = makeTypeable(this.context, module.declarations.outline.source.file, member.target)
      if (!isCovered(this.tsconfig, target)) return []
      const own = member.declaration?.attributes
      return `${docComment(own, this.purpose.isSource ? '\n' : ' ')}${aliased(this.identifierOf(target, own, member.isTypeOnly), member.name)},`
    })
    // The constant, which is not exported, makes even an empty namespace a value.
    const body = ['const _: never', printBlock('export', specifiers)]
    this.preamble.push(printBlock(`${docComment(attributes)}declare namespace ${name}`, body))
    return name
  }

  private declare(from: string, role: string, lineFor: (name: string) => string, variant = ''): string {
    return getOrCreate(this.aliasByKey, `${from} ${role}${variant}`, () => {
      const words = `${from.replace(/(\/index)?\.[cm]?js'$/, '')} ${role}`.replace(/[/\\]/g, ' ')
      const name = this.uniqueName(`_${bindingNameOf(words, false) ?? ''}`)
      this.preamble.push(lineFor(name))
      return name
    })
  }
}

const declareUnknown = (name: string): string => `declare const ${name}: unknown\ntype ${name} = unknown`

export const lazyType = (from: string): string => `() => Promise<typeof import(${from})>`

export const aliased = (name: string, alias: string): string =>
  name === alias ? exportName(name) : `${exportName(name)} as ${exportName(alias)}`

export function printBlock(head: string, body: readonly string[]): string {
  const lines = body.flatMap((each) => each.split('\n')).map((line) => `  ${line}`)
  return lines.length > 0 ? [`${head} {`, ...lines, '}'].join('\n') : `${head} {}`
}

/** A JSDoc comment and the gap after it, or nothing. */
export function docComment(attributes: Attributes | undefined, gap = '\n'): string {
  const { doc, deprecated, isHidden } = attributes ?? {}
  const deprecation = deprecated === undefined ? undefined : `@deprecated ${deprecated}`
  const lines = [doc, deprecation, isHidden ? '@hidden' : undefined]
    .flatMap((part) => part?.replaceAll('*/', '*\\/').split(/\r\n|[\n\r\u2028\u2029]/) ?? [])
    .map((line) => line.trimEnd())
  if (lines.length <= 1) return lines[0] ? `/** ${lines[0]} */${gap}` : ''
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */${gap}`
}

/** A specifier with an output extension, which every `moduleResolution` accepts. */
export function typesSpecifier({ disk }: Context, folder: string, module: ModuleRef): string {
  if (!hasSpecifier(module)) throw new Error(`a module of the kind ${module.kind} has no specifier`)
  if (module.kind === 'specifier' && !isRelative(module.specifier)) return module.specifier
  const file =
    module.kind === 'file' ? module.path : disk.path.resolve(module.importer, '..', module.specifier)
  const relative = relativePath(disk, folder, isScript(file) ? withOutputExtension(file) : file)
  return relative.startsWith('../') ? relative : `./${relative}`
}

/** Whether an `import` or an `export … from` can name it. */
export const isInFile = (target: Target): target is Exclude<Target, { kind: 'local' }> =>
  target.kind !== 'local' && hasSpecifier(target.module)
