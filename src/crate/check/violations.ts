import { type Diagnostic, error, type Report } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import { aliased, literal, moduleAt } from '../../emit/typings/text'
import { exportsOf, membersOf } from '../../resolve/members'
import type { Target } from '../../resolve/model'
import { bindingTo, identityOf, originOf } from '../../resolve/origin'
import { fileOf } from '../../resolve/resolve-import'
import { specifierWriterFor } from '../../resolve/specifier'
import { scopeIfBarrel } from '../declarations'
import { dependenciesOf } from '../dependencies'
import { lineageOf, pathOf } from '../reach'
import { homeOf } from '../tree'
import { type Denial, denyName, denyPath, involvesMacro, type Viewer } from './access'
import { findReads, heldBy } from './reads'

/** Reports each import of a file that visibility or `cfg` does not allow. */
export function checkImports(viewer: Viewer, file: string, report: Report): void {
  const { context } = viewer.crate.project
  const bound = expandModule(context, file)
  const taken: Target[] = []
  const checkName = (from: string, name: string, span: Span): void => {
    const denial = denyName(viewer, from, name)
    if (denial) report(explain(viewer, denial, quote(name), span, () => suggest(viewer, from, name)))
    else taken.push({ kind: 'member', module: moduleAt(from), name })
  }

  for (const { file: target, module, kind, names, span, isDeclaration, isTypeOnly } of dependenciesOf(
    context,
    file,
  )) {
    if (!target || !homeOf(viewer.crate, target)) continue
    const denial = isDeclaration ? undefined : denyPath(viewer, target)
    // A call may well stand behind a `cfg` of its own.
    if (denial && (denial.reason !== 'switched-off' || kind === 'static')) {
      const what = `the module ${quote(pathOf(homeOf(viewer.crate, target)?.moduleOf(target) ?? viewer.module))}`
      report(
        explain(viewer, denial, what, span, () =>
          names.flatMap(({ name }) => suggest(viewer, target, name) ?? []).join('; '),
        ),
      )
      continue
    }
    if (
      isDeclaration ||
      kind !== 'static' ||
      names.some(({ name }) => name === '*') ||
      (isTypeOnly && names.length === 0)
    )
      taken.push({ kind: 'namespace', module })
    for (const { name, span: at } of names) if (name !== '*') checkName(target, name, at)
  }
  for (const { target, local } of bound?.names.bound ?? []) {
    const from = target.kind === 'member' && fileOf(context, target.module)
    const listed = bound?.scope.outline.macro.templates.flatMap((template) =>
      template.listed.filter((each) => each.local === local),
    )
    const span = listed?.[0]?.span ?? bound?.uses.names.get(local)?.first
    if (from && span) checkName(from, target.name, span)
  }
  // Following namespaces takes Babel's scope analysis, which most files can do without.
  const mayHideMembers = (target: Target): boolean => {
    const held = heldBy(context, target)?.file
    if (!held || !homeOf(viewer.crate, held)) return false
    return (
      involvesMacro(context, held) ||
      [...exportsOf(context, held).named.values()].some((each) => each.target.kind !== 'local')
    )
  }
  if (taken.some(mayHideMembers))
    for (const { file: from, name, span } of findReads(context, file)) checkName(from, name, span)
}

function explain(
  viewer: Viewer,
  { reason, declaration, scope }: Denial,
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
    return legal
      ? `this import is allowed: ${legal}`
      : `widen that declaration's visibility, for example to ${isForeign ? '`pub`' : '`pub(crate)`'}`
  }
  return error('private', message, span, { notes, help })
}

/** An import that the viewer may write for the same binding: from a barrel above it, or from its own file. */
function suggest(viewer: Viewer, file: string, name: string): string | undefined {
  const { context } = viewer.crate.project
  const home = homeOf(viewer.crate, file)
  const own = name === '*' ? undefined : scopeIfBarrel(context, file)?.entryByName.get(name)?.binding
  const target: Target =
    name === '*'
      ? { kind: 'namespace', module: moduleAt(file) }
      : { kind: 'member', module: moduleAt(file), name }
  const wanted = own && !membersOf(context, file).byName.has(name) ? own : bindingTo(target)
  const importer = viewer.module.location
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
