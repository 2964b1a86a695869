import { literal } from '../../emit/text-style'
import type { Attributes } from '../../lower/attributes'
import { findFile, type InlineRef, listMembers, type ModuleRef, type Target } from '../../modules'
import { readOutline } from '../../outline'
import { bindingNameOf, canBeVariable, type Context, isInstalledPath, isScript } from '../../project'
import { getOrCreate } from '../../support/collections'
import { compareCodePoints } from '../../support/text'
import { aliased, docComment, HEADER, indent, isInFile, makeTypeable, typesSpecifier } from './text'

/** A declaration file in the making. It collects the top-level imports that its body needs. */
export class TypingsFile {
  /** The real paths of the modules that it refers to. */
  readonly referenced = new Set<string>()
  private readonly specifiers = new Set<string>()
  private readonly aliasByKey = new Map<string, string>()
  private readonly takenNames = new Set<string>()
  private readonly namespaces = new Map<InlineRef, string>()
  private readonly preamble: string[] = []

  constructor(
    private readonly context: Context,
    private readonly folder: string,
    private readonly isCovered: (module: ModuleRef) => boolean = () => true,
    /** A published file is checked, and there private names are no exports. */
    private readonly isPublished = false,
  ) {}

  /** In quotes. Inside an augmentation TypeScript resolves only specifiers that the file also imports. */
  specifierOf(module: ModuleRef): string {
    const specifier = literal(typesSpecifier(this.context, this.folder, module))
    this.specifiers.add(specifier)
    const file = module.kind === 'file' && findFile(this.context, module)
    if (file) this.referenced.add(file)
    return specifier
  }

  /** A dotted name for the target, with all its meanings: value, type and namespace. */
  entityOf(target: Target, attributes?: Attributes, isType = false): string {
    if (target.kind === 'local')
      return this.declare(
        "'unknown'",
        'value',
        (name) => `declare const ${name}: unknown\ntype ${name} = unknown`,
      )
    if (target.module.kind === 'inline') return this.namespaceOf(target.module, attributes)
    if (target.module.kind === 'property') {
      const { holder, name } = target.module
      return `${this.entityOf({ kind: 'member', module: holder, name })}${target.kind === 'member' ? `.${target.name}` : ''}`
    }
    const from = this.specifierOf(target.module)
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
      const from = this.specifierOf(target.module)
      return this.declare(
        from,
        `${isType ? 'type ' : ''}${target.name}`,
        (name) => `import ${isType ? 'type ' : ''}{ ${aliased(target.name, name)} } from ${from}`,
      )
    }
    const entity = this.entityOf(target, attributes)
    return entity.includes('.')
      ? this.declare(entity, 'alias', (name) => `import ${name} = ${entity}`)
      : entity
  }

  /** The declarations that the names given out so far need. */
  get declarations(): readonly string[] {
    return this.preamble
  }

  uniqueName(wanted: string): string {
    let name = wanted
    for (let count = 2; this.takenNames.has(name); count++) name = `${wanted}${count}`
    this.takenNames.add(name)
    return name
  }

  print(body: readonly string[]): string {
    const bare = [...this.specifiers]
      .filter((from) => !this.aliasByKey.has(`${from} `))
      .sort(compareCodePoints)
    return [
      ...HEADER,
      ...bare.map((from) => `import ${from}`),
      ...this.preamble,
      '',
      ...body,
      'export {}',
      '',
    ].join('\n')
  }

  /** `import *` resolves every alias in the module at once, and one that needs that import becomes `any`. */
  private mayLeadBack(module: ModuleRef): boolean {
    const file = !this.isPublished && findFile(this.context, module)
    if (!file || !isScript(file) || isInstalledPath(this.context.disk, file)) return false
    const { macro, stars, exports: exported, isCommonJs } = readOutline(this.context, file)
    if (isCommonJs) return false
    return (
      macro.templates.length > 0 ||
      stars.length > 0 ||
      [...exported.values()].some(({ target }) => target.kind !== 'local')
    )
  }

  private namespaceOf(module: InlineRef, attributes: Attributes | undefined): string {
    const known = this.namespaces.get(module)
    if (known) return known
    const name = this.uniqueName(`_${module.name}`.replace(/[^\p{ID_Continue}$]/gu, '_'))
    this.namespaces.set(module, name)
    const specifiers = listMembers(this.context, module).flatMap((member) => {
      const target = makeTypeable(this.context, module.declarations.outline.source.file, member.target)
      if (target.kind !== 'local' && !this.isCovered(target.module)) return []
      const own = member.declaration?.attributes
      return `${docComment(own, ' ')}${aliased(this.identifierOf(target, own, member.isTypeOnly), member.name)},`
    })
    // The constant, which is not exported, makes even an empty namespace a value.
    const body = ['const _: never', 'export {', ...indent(specifiers), '}']
    this.preamble.push(
      [`${docComment(attributes)}declare namespace ${name} {`, ...indent(body), '}'].join('\n'),
    )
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

export const lazyType = (from: string): string => `() => Promise<typeof import(${from})>`
