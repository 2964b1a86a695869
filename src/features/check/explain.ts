import { type Diagnostic, error } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { exportName, literal } from '../../emit/text-style'
import {
  type Denial,
  denyName,
  denyPath,
  findCrate,
  findExport,
  findFile,
  findScope,
  identify,
  identifyFile,
  isSameDefinition,
  lineageOf,
  type ModuleRef,
  pathOf,
  resolveTarget,
  type Viewer,
} from '../../modules'
import { targetIn } from '../../outline'
import { moduleAt, specifierWriterFor } from '../../project'

export function explainDenial(
  viewer: Viewer,
  { reason, declaration, scope, part }: Denial,
  what: string,
  span: Span,
  legalImport: () => string | undefined,
): Diagnostic {
  const verb = reason === 'switched-off' ? 'switches it off' : 'hides it'
  const notes = [{ message: `this declaration ${verb}`, span: declaration.span }]
  if (reason === 'switched-off') {
    const { condition } = declaration.attributes
    const message = `${what} is switched off${condition ? `, since ${quote(condition)} does not hold` : ''}`
    const help =
      'put the importing module under the same condition, or check the build that has it: --features, --cfg-test, --target'
    return error('switched-off', message, span, { notes, help })
  }
  const top = scope?.top ?? scope
  const isForeign = top !== viewer.node.top
  const where =
    !scope || scope === top
      ? `the package ${quote(top?.name ?? '')}`
      : quote(pathOf(scope, isForeign ? top?.name : undefined))
  const message = `${what} is private to ${where}${reason === 'not-exported' ? ', which does not export it' : ''}`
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
export function suggestImport(viewer: Viewer, module: ModuleRef, name: string): string | undefined {
  const { context } = viewer.crate.project
  const id = identify(context, module)
  if (id.kind !== 'file') return undefined
  const home = findCrate(viewer.crate, id.path)
  const scope = findScope(context, id)
  const own = scope?.items.findLast(({ binding }) => binding?.name === name)?.binding
  const wanted = own && !findExport(context, id, name) ? own.target : targetIn(id, name)
  const importer = viewer.node.location
  const specifierOf = (path: string): string =>
    literal(
      home !== viewer.crate && path === home?.root.file
        ? home.project.name
        : specifierWriterFor(context, importer)(moduleAt(path)).text,
    )

  const node = home?.nodeAt(id.path)
  const below = new Set(scope?.items.flatMap((item) => findFile(context, item.module) ?? []))
  for (const file of [...(node ? lineageOf(node).flatMap((each) => each.file ?? []) : []), ...below]) {
    const candidate = identifyFile(context.disk, file)
    if (file === importer || denyPath(viewer, candidate)) continue
    const offered = [name, node?.declared?.bindingName ?? name].find((each) => {
      const member = findExport(context, candidate, each)
      const isSame = member && (below.has(file) ? !own : isSameDefinition(context, member.target, wanted))
      return isSame && !denyName(viewer, candidate, each)
    })
    if (offered && offered !== 'default') return `import { ${exportName(offered)} } from ${specifierOf(file)}`
  }
  const end = resolveTarget(context, wanted)
  const direct =
    end.kind === 'namespace' && name !== '*' && !denyPath(viewer, end.module) && findFile(context, end.module)
  return direct ? `import * as ${name} from ${specifierOf(direct)}` : undefined
}
