import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import { ALWAYS } from '../lower/predicate'
import { type Context, listSiblings, withBuild } from '../project'
import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import { findDeclarations } from './declarations'
import { findHoldingFile, identify, identifyFile } from './identity'
import type { Located } from './locate'
import type { ModuleDeclarations, ModuleId, ModuleRef } from './model'
import type { Placement } from './tree'

/** Each build, and each alternative in one, has its own ref for an inline module. In the tree they are one node. */
export function identifyNode(context: Context, module: ModuleRef): ModuleId {
  const id = identify(context, module)
  const outer = id.kind === 'inline' && id.declarations.parent?.id
  return outer ? getOrCreate(inlineIds(context, identifyNode(context, outer)), id.name, () => id) : id
}

const inlineIds = memoize<Context, ModuleId, Map<string, ModuleId>>(() => new Map())

/** `a.ios.js` and `a.d.ts` belong to the module that `a.js` stands for. */
export function findPrincipal({ disk }: Context, file: string): string {
  const siblings = listSiblings(disk, file)
  const own = siblings.find(({ path }) => path === file)
  return own && (own.platform || own.extension.startsWith('.d.')) ? (siblings[0]?.path ?? file) : file
}

/** The declaration of each module that has one under any `cfg`. One that is on in this build comes first. */
export function collectPlacements(
  context: Context,
  files: readonly string[],
  report: Report,
): Map<ModuleId, Placement> {
  const { disk } = context
  const placements = new Map<ModuleId, Placement>()
  // What a declaration reaches is part of the crate even where git ignores it.
  const owners = new Set(files)
  // Only these may declare more in another build: a file with a condition, and one that only another build reaches.
  const conditional = new Set<string>()

  function place(file: string, declarations: ModuleDeclarations | undefined, isOn: boolean): void {
    for (const item of declarations ? [...declarations.items, ...declarations.switchedOff] : []) {
      const { declaration, module } = item
      if (declaration.attributes.predicate !== ALWAYS) conditional.add(file)
      if (!declarations || declaration.kind !== 'module' || !module) continue
      const path = findHoldingFile(context, module)
      if (!path || (isOn && !declaration.attributes.isEnabled)) continue
      const principal = module.kind === 'file' && module.hasVariants && findPrincipal(context, path)
      const id = principal ? identifyFile(disk, principal) : identifyNode(context, module)
      const placement = { ...item, declaration, owner: identifyNode(context, declarations.id), isOn }
      const first = getOrCreate(placements, id, () => placement)
      if (first.owner === placement.owner && first.isOn === isOn && outranks(placement, first))
        placements.set(id, placement)
      const firstFile = findHoldingFile(context, first.owner) ?? file
      if (isOn && first !== placement && findPrincipal(context, firstFile) !== findPrincipal(context, file))
        report(explainSecondParent(first, placement))
      if (!isOn && !owners.has(principal || path)) conditional.add(principal || path)
      owners.add(principal || path)
      if (module.kind === 'inline') place(file, module.declarations, isOn)
    }
  }

  for (const file of owners) place(file, findDeclarations(context, identifyFile(disk, file)), true)
  for (const build of [context, withBuild(context, { coversEveryBuild: true })])
    for (const file of conditional) place(file, findDeclarations(build, identifyFile(disk, file)), false)
  return placements
}

/** Picks may name a module again. It is open if one of them says so, and else as a `mod` of its own declares it. */
const outranks = ({ declaration: later }: Located, { declaration: first }: Located): boolean =>
  (first.pickedFor ?? later.pickedFor) !== undefined &&
  !first.attributes.open &&
  (later.attributes.open !== undefined || !later.pickedFor)

function explainSecondParent(first: Located, { name, declaration }: Located): Diagnostic {
  const message = `${quote(name)} is declared by another file too, and a module has one parent`
  return error('second-parent', message, declaration.span, {
    notes: [{ message: 'the other declaration', span: first.declaration.span }],
    help: 'keep one of the two, and have the other file `use` or import the module',
  })
}
