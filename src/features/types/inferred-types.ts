import * as t from '@babel/types'
import MagicString from 'magic-string'
import { error, type Report } from '../../diagnostics/diagnostic'
import type { Source } from '../../diagnostics/source'
import type { Barrel } from './barrel'
import { starredFrom } from './star-cycles'
import { literal, moduleAt, typesSpecifier } from './text'
import { isInFile } from './typed-target'
import { importedNameOf, spanOf } from '../../outline/ast'
import type { Context } from '../../project/context'
import { membersOf } from '../../modules/members'
import type { Binding, Module, Target } from '../../modules/model'
import { originOf } from '../../modules/origin'
import { parseModule } from '../../outline/parse-module'
import { fileOf } from '../../project/resolve-specifier'
import { isSidecar } from '../../project/source-files'

/** Where a declaration file came from. */
export interface Emission {
  readonly context: Context
  readonly barrels: ReadonlyMap<string, Barrel>
  /** The source file. */
  readonly origin: string
}

const ENVIRONMENT_SPECIFIER = /(^|\/)moddef-env(\.js|\.d\.ts)?$/
const ENVIRONMENT_REFERENCE = /^\/\/\/ <reference \w+="(.*\/)?moddef-env(\.d\.ts)?".*/gm

/**
 * To spell a type that it inferred, tsc takes the shortest way that it knows, which may be one that only the generated
 * files open: a barrel's private name, as in `import("./lib").Private`, or a sidecar. This spells out the real way.
 */
export function redirectInferredTypes(emission: Emission, emitted: Source, report: Report): string {
  const program = parseModule(emitted, report)?.program
  if (!program) return emitted.text
  const { context, origin } = emission
  const text = new MagicString(emitted.text)
  const imported = importedTargetsOf(emission, program)
  const importOf = (module: Module): string =>
    `import(${literal(typesSpecifier(context, context.disk.path.dirname(origin), module))})`

  function redirect(node: t.Node, start: Target | undefined, names: readonly t.Identifier[]): boolean {
    const { target, name } = firstPrivateName(emission, start, names) ?? {}
    if (!name || !target || !isInFile(target)) return false
    const path = importOf(target.module) + (target.kind === 'member' ? `.${target.name}` : '')
    text.update(spanOf(emitted, node).start, spanOf(emitted, name).end, path)
    return true
  }

  t.traverseFast(program, (node) => {
    const source = node.type === 'TSImportType' ? node.argument : 'source' in node ? node.source : undefined
    if (t.isStringLiteral(source) && ENVIRONMENT_SPECIFIER.test(source.value)) {
      const { start, end } = spanOf(emitted, node)
      if (node.type === 'ImportDeclaration' && node.specifiers.length === 0) text.remove(start, end)
      else {
        const help = 'in the source, write `typeof name` in place of the `Scope` type'
        const message = 'moddef-env.d.ts is not shipped, so published types cannot use it'
        report(error('untyped-scope', message, spanOf(emitted, source), { help }))
      }
    } else if (node.type === 'TSImportType') {
      const written: Module = { kind: 'imported', specifier: node.argument.value, importer: origin }
      const owner = ownerOfSidecar(emission, written)
      if (redirect(node, { kind: 'namespace', module: owner ?? written }, namesIn(node.qualifier)) || !owner)
        return
      text.update(
        spanOf(emitted, node).start,
        emitted.text.indexOf(')', spanOf(emitted, node.argument).end) + 1,
        importOf(owner),
      )
    } else if (node.type === 'TSTypeReference' || node.type === 'TSTypeQuery') {
      const entity = node.type === 'TSTypeQuery' ? node.exprName : node.typeName
      const [head, ...rest] = namesIn(entity)
      if (head) redirect(entity, imported.get(head.name), rest)
    }
  })
  return text.toString().replace(ENVIRONMENT_REFERENCE, '')
}

/** The parts of a dotted name. */
function namesIn(node: t.Node | null | undefined): t.Identifier[] {
  if (node?.type === 'TSQualifiedName') return [...namesIn(node.left), node.right]
  return node?.type === 'Identifier' ? [node] : []
}

const boundNamesOf = ({ barrels }: Emission, file: string): readonly Binding[] =>
  barrels.get(file)?.bound ?? []

function importedTargetsOf(emission: Emission, program: t.Program): Map<string, Target> {
  const targets = new Map(boundNamesOf(emission, emission.origin).map(({ name, target }) => [name, target]))
  for (const { source, specifiers } of program.body.filter((node) => t.isImportDeclaration(node))) {
    const module: Module = { kind: 'imported', specifier: source.value, importer: emission.origin }
    for (const specifier of specifiers) {
      const name = importedNameOf(specifier)
      targets.set(
        specifier.local.name,
        name === '*' ? { kind: 'namespace', module } : { kind: 'member', module, name },
      )
    }
  }
  return targets
}

function ownerOfSidecar({ context, barrels }: Emission, module: Module): Module | undefined {
  const file = fileOf(context, module)
  const isOwner = ({ file: importer, expansion }: Barrel): boolean =>
    expansion.scope.outline.macro.sidecars.some(
      ({ source }) => fileOf(context, { kind: 'imported', specifier: source.value, importer }) === file,
    )
  const owner = file && isSidecar(file) ? [...barrels.values()].find(isOwner) : undefined
  return owner && moduleAt(owner.file)
}

/** Follows a dotted name through namespaces, up to the part that its module does not really export. */
function firstPrivateName(
  emission: Emission,
  start: Target | undefined,
  [name, ...rest]: readonly t.Identifier[],
): { name: t.Identifier; target: Target } | undefined {
  const { context } = emission
  const file = name && start && namespaceFileOf(context, start)
  if (!name || !file) return undefined
  const member = membersOf(context, file).byName.get(name.name)?.[0]
  if (member) return firstPrivateName(emission, member.target, rest)
  // A private name travels up through `export *`.
  for (const each of starredFrom(context, file)) {
    const binding = boundNamesOf(emission, each).find((bound) => bound.name === name.name)
    if (binding) return firstPrivateName(emission, binding.target, rest) ?? { name, target: binding.target }
  }
}

function namespaceFileOf(context: Context, target: Target): string | undefined {
  if (target.kind === 'namespace') return fileOf(context, target.module)
  const file = target.kind === 'member' && fileOf(context, target.module)
  const member = file ? membersOf(context, file).byName.get(target.name)?.[0] : undefined
  const last = member && originOf(context, member).target
  return last?.kind === 'namespace' ? fileOf(context, last.module) : undefined
}
