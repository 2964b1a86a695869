import { type Diagnostic, error } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { aliased, literal, moduleAt } from '../types/text'
import { membersOf } from '../../modules/members'
import type { Space, Target } from '../../modules/model'
import { bindingTo, identityOf, originOf } from '../../modules/origin'
import { fileOf } from '../../project/resolve-specifier'
import { specifierWriterFor } from '../../project/write-specifier'
import { fileOfPlace, scopeIfBarrel } from '../../modules/declared-modules'
import { lineageOf, pathOf } from '../../modules/tree'
import { homeOf } from '../../modules/crate'
import { type Denial, denyName, denyPath, type Viewer } from '../../modules/access'

export function explainDenial(
  viewer: Viewer,
  { reason, declaration, scope, part }: Denial,
  what: string,
  span: Span,
  legalImport: () => string | undefined,
): Diagnostic {
  const notes = [
    {
      message: reason === 'switched-off' ? 'this declaration switches it off' : 'this declaration hides it',
      span: declaration.span,
    },
  ]
  if (reason === 'switched-off') {
    const { condition } = declaration.attributes
    const help =
      'put the importing module under the same condition, or check the build that has it: --features, --cfg-test, --target'
    return error(
      'switched-off',
      `${what} is switched off${condition ? `, since ${quote(condition)} does not hold` : ''}`,
      span,
      { notes, help },
    )
  }
  const top = scope && lineageOf(scope).at(-1)
  const isForeign = top !== lineageOf(viewer.module).at(-1)
  const where =
    !scope || scope === top
      ? `the package ${quote(top?.name ?? '')}`
      : quote(pathOf(scope, isForeign ? top?.name : undefined))
  const message =
    reason === 'not-exported'
      ? `${what} is private to ${where}, which does not export it`
      : `${what} is private to ${where}`
  const help = (): string => {
    const legal = legalImport()
    const wider = isForeign ? 'pub' : 'pub(crate)'
    return legal
      ? `this import is allowed: ${legal}`
      : `widen that declaration's visibility, for example to ${quote(part ? `${part}(${wider})` : wider)}`
  }
  return error('private', message, span, { notes, help })
}

/** An import that the viewer may write for the same binding: from a barrel above it, or from its own file. */
export function suggestImport(viewer: Viewer, file: Space, name: string): string | undefined {
  if (typeof file !== 'string') return undefined
  const { context } = viewer.crate.project
  const home = homeOf(viewer.crate, file)
  const own = name === '*' ? undefined : scopeIfBarrel(context, file)?.entryByName.get(name)?.binding
  const target: Target =
    name === '*'
      ? { kind: 'namespace', module: moduleAt(file) }
      : { kind: 'member', module: moduleAt(file), name }
  const wanted = own && !membersOf(context, file).byName.has(name) ? own : bindingTo(target)
  const importer = fileOfPlace(viewer.module.location)
  const specifierOf = (path: string): string =>
    literal(
      home !== viewer.crate && path === home?.root.file
        ? home.project.name
        : specifierWriterFor(context, importer)(moduleAt(path)).text,
    )

  const module = home?.moduleOf(file)
  const names = [name, module?.declared?.bindingName ?? name]
  const below = (scopeIfBarrel(context, file)?.entries ?? []).flatMap(
    (entry) => fileOf(context, entry.module) ?? [],
  )
  for (const candidate of [
    ...(module ? lineageOf(module).flatMap((each) => each.file ?? []) : []),
    ...below,
  ]) {
    if (candidate === importer || denyPath(viewer, candidate)) continue
    const offered = names.find((each) => {
      const member = membersOf(context, candidate).byName.get(each)?.[0]
      const isSame =
        member &&
        (below.includes(candidate) ? !own : identityOf(context, member) === identityOf(context, wanted))
      return isSame && !denyName(viewer, candidate, each)
    })
    if (offered && offered !== 'default')
      return `import { ${aliased(offered, offered)} } from ${specifierOf(candidate)}`
  }
  const end = originOf(context, wanted).target
  const direct = end.kind === 'namespace' && name !== '*' && fileOf(context, end.module)
  return direct && !denyPath(viewer, direct) ? `import * as ${name} from ${specifierOf(direct)}` : undefined
}
