import type * as t from '@babel/types'
import { error, type Report } from '../../diagnostics/diagnostic'
import type { Source } from '../../diagnostics/source'
import { editText } from '../../emit/rewrite'
import { literal } from '../../emit/text-style'
import { type Binding, findExport, findFile, type ModuleRef, resolveTarget, type Target } from '../../modules'
import {
  isEnvironmentSpecifier,
  outlineOf,
  parseModule,
  spanOf,
  splitQualifiedName,
  walk,
} from '../../outline'
import { importedBy, isSidecar, moduleAt } from '../../project'
import type { CheckedProject } from './barrel'
import { listSidecars } from './generated-files'
import { listStarredFiles } from './stars'
import { isInFile, typesSpecifier } from './typings-file'

/** Where a declaration file came from. */
interface Emission extends CheckedProject {
  /** The source file. */
  readonly origin: string
}

const ENVIRONMENT_REFERENCE = /^\/\/\/ <reference \w+="(.*\/)?moddef-env((\.d)?\.ts)?".*/gm

/**
 * To spell a type that it inferred, tsc takes the shortest way that it knows, which may be one that only the generated
 * files open: a barrel's private name, as in `import("./lib").Private`, or a sidecar. This spells out the real way.
 */
export function redirectInferredTypes(emission: Emission, emitted: Source, report: Report): string {
  const program = parseModule(emitted, report)?.program
  if (!program) return emitted.text
  const { context, origin } = emission
  const text = editText(emitted.text)
  const { locals } = outlineOf({ ...emitted, file: origin }, program)
  const targetOf = (name: string): Target | undefined =>
    [locals.get(name)?.target].find((each) => each?.kind !== 'local') ??
    findBound(emission, origin, name)?.target
  const importOf = (module: ModuleRef): string =>
    `import(${literal(typesSpecifier(context, context.disk.path.dirname(origin), module))})`

  function redirect(node: t.Node, start: Target | undefined, names: readonly t.Identifier[]): boolean {
    const { target, name } = firstPrivateName(emission, start, names) ?? {}
    if (!name || !target || !isInFile(target)) return false
    const path = importOf(target.module) + (target.kind === 'member' ? `.${target.name}` : '')
    text.update(spanOf(emitted, node).start, spanOf(emitted, name).end, path)
    return true
  }

  walk(program, ({ node }) => {
    const source = node.type === 'TSImportType' ? node.argument : 'source' in node ? node.source : undefined
    if (source?.type === 'StringLiteral' && isEnvironmentSpecifier(source.value)) {
      const { start, end } = spanOf(emitted, node)
      if (node.type === 'ImportDeclaration' && node.specifiers.length === 0) text.remove(start, end)
      else {
        const help = 'in the source, write `typeof name` in place of the `Scope` type'
        const message = 'moddef-env is not shipped, so published types cannot use it'
        report(error('untyped-scope', message, spanOf(emitted, source), { help }))
      }
    } else if (node.type === 'TSImportType') {
      const written = importedBy(origin, node.argument.value)
      const owner = findOwnerOfSidecar(emission, written)
      const namespace: Target = { kind: 'namespace', module: owner ?? written }
      const isRedirected = redirect(node, namespace, splitQualifiedName(node.qualifier))
      const end = emitted.text.indexOf(')', spanOf(emitted, node.argument).end) + 1
      if (owner && !isRedirected) text.update(spanOf(emitted, node).start, end, importOf(owner))
    } else if (node.type === 'TSTypeReference' || node.type === 'TSTypeQuery') {
      const entity = node.type === 'TSTypeQuery' ? node.exprName : node.typeName
      const [head, ...rest] = splitQualifiedName(entity)
      if (head) redirect(entity, targetOf(head.name), rest)
    }
  })
  return text.toString().replace(ENVIRONMENT_REFERENCE, '')
}

const findBound = ({ barrels }: Emission, file: string, name: string): Binding | undefined =>
  barrels.get(file)?.bound.find((each) => each.name === name)

function findOwnerOfSidecar({ context, barrels }: Emission, module: ModuleRef): ModuleRef | undefined {
  const file = findFile(context, module)
  const owner =
    file && isSidecar(file) && [...barrels.keys()].find((each) => listSidecars(context, each).includes(file))
  return owner ? moduleAt(owner) : undefined
}

/** Follows a dotted name through namespaces, up to the part that its module does not really export. */
function firstPrivateName(
  emission: Emission,
  start: Target | undefined,
  [name, ...rest]: readonly t.Identifier[],
): { name: t.Identifier; target: Target } | undefined {
  const { context } = emission
  const namespace = name && start && resolveTarget(context, start)
  const file = namespace?.kind === 'namespace' && findFile(context, namespace.module)
  if (!name || !file) return undefined
  const member = findExport(context, namespace.module, name.name)
  if (member) return firstPrivateName(emission, member.target, rest)
  // A private name travels up through `export *`.
  const [bound] = [...listStarredFiles(context, file)].flatMap(
    (each) => findBound(emission, each, name.name) ?? [],
  )
  return bound && (firstPrivateName(emission, bound.target, rest) ?? { name, target: bound.target })
}
