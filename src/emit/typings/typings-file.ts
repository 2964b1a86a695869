import type { Attributes } from '../../expand/attributes'
import type { Context } from '../../resolve/context'
import { bindingNameOf, canBeVariable } from '../../resolve/identifiers'
import type { Module, Target } from '../../resolve/model'
import { fileOf } from '../../resolve/resolve-import'
import { getOrCreate } from '../../support/memoize'
import { compareCodePoints } from '../../support/text'
import { aliased, docComment, HEADER, literal, typesSpecifier } from './text'

/** A declaration file in the making. It collects the top-level imports that its body needs. */
export class TypingsFile {
  /** The real paths of the modules that it refers to. */
  readonly referenced = new Set<string>()
  private readonly specifiers = new Set<string>()
  private readonly aliasByKey = new Map<string, string>()
  private readonly takenNames = new Set<string>()
  private readonly preamble: string[] = []

  constructor(
    private readonly context: Context,
    private readonly folder: string,
  ) {}

  /** In quotes. Inside an augmentation TypeScript resolves only specifiers that the file also imports. */
  specifierOf(module: Module): string {
    const specifier = literal(typesSpecifier(this.context, this.folder, module))
    this.specifiers.add(specifier)
    const file = module.kind === 'file' && fileOf(this.context, module)
    if (file) this.referenced.add(file)
    return specifier
  }

  /** A dotted name for the target, with all its meanings: value, type and namespace. */
  entityOf(target: Exclude<Target, { kind: 'local' }>, attributes?: Attributes): string {
    const from = this.specifierOf(target.module)
    if (target.kind === 'lazy') {
      // An editor shows the comment of the declaration that an export leads to.
      const doc = docComment(attributes)
      return this.declare(from, 'lazy', (name) => `${doc}declare const ${name}: ${lazyType(from)}`, doc)
    }
    if (target.kind !== 'member' || canBeVariable(target.name)) {
      const namespace = this.declare(from, '', (name) => `import * as ${name} from ${from}`)
      return target.kind === 'member' ? `${namespace}.${target.name}` : namespace
    }
    // `export import` takes no reserved word, `default` among them.
    const imported = this.declare(
      from,
      target.name,
      (name) => `import { ${aliased(target.name, name)} } from ${from}`,
    )
    return `${this.declare(from, `${target.name} holder`, (name) => `declare namespace ${name} { export { ${imported} as held } }`)}.held`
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
