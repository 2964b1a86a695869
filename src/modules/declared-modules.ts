import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import type { Body } from './declarations'
import type { Context } from '../project/context'
import { folderAround } from '../project/folder'
import { moduleNameOf } from '../project/find-module'
import type { Located } from './locate'

import { mentionsMacro } from '../outline/read-source'
import { fileOf, realPathOf } from '../project/resolve-specifier'
import { type Scope, scopeOf } from './scope'
import { writtenIn } from './space'
import { underBuild } from '../project/builds'

export interface Declared extends Located {
  /** The place of the module that declares it. */
  readonly owner: string
  readonly isOn: boolean
}

/** A file's scope, if it has templates. Other files are not even parsed. */
export function scopeIfBarrel(context: Context, file: string): Scope | undefined {
  const body = bodyIfBarrel(context, file)
  return body && scopeOf(context, body.outline)
}

function bodyIfBarrel(context: Context, file: string): Body | undefined {
  return mentionsMacro(context.disk, file) ? writtenIn(context, file).body : undefined
}

/** An inline module's place in the tree is that of the module around it, this mark, and its name. */
export const INLINE_MARK = '\0'

export function placeOfBody(context: Context, { parent, self, outline }: Body): string {
  return parent && self.kind === 'inline'
    ? placeOfBody(context, parent) + INLINE_MARK + self.name
    : realPathOf(context.disk, outline.source.file)
}

export const fileOfPlace = (place: string): string => place.split(INLINE_MARK)[0] ?? place

/** One of the four inline modules that stand for tiers. */
export function isTier({ parent, self }: Body): boolean {
  const declaration = self.kind === 'inline' ? parent?.moduleByName.get(self.name)?.declaration : undefined
  return declaration?.kind === 'module' && declaration.isTier === true
}

/** The folders of an inline module that is written out in braces. Tiers and the `prelude` tag have none. */
export function foldersOfInline({ module, declaration: { span } }: Located): string[] {
  if (module?.kind !== 'inline' || isTier(module.body)) return []
  const { outline, whereabouts } = module.body
  const isWrittenOut = outline.macro.templates.some(
    ({ tag, text }) => tag === 'moddef' && text.start <= span.start && span.start < text.end,
  )
  return isWrittenOut ? whereabouts.folders.map(({ path }) => path) : []
}

/** The modules of a body and of the inline modules in it, each with whether it is on. */
function* modulesIn(body: Body | undefined): Generator<{ located: Located; body: Body; isOn: boolean }> {
  for (const item of body ? [...body.items, ...body.switchedOff] : []) {
    const { declaration, module } = item
    if (!body || declaration.kind !== 'module' || !module) continue
    yield { located: { ...item, declaration }, body, isOn: declaration.attributes.isEnabled }
    if (module.kind === 'inline') yield* modulesIn(module.body)
  }
}

/** `a.ios.js` and `a.d.ts` belong to the module that `a.js` stands for. */
export function principalOf({ disk }: Context, file: string): string {
  const siblings = folderAround(disk, file)?.modules.get(moduleNameOf(disk, file)) ?? []
  const own = siblings.find(({ path }) => path === file)
  return own && (own.platform || own.extension.startsWith('.d.')) ? (siblings[0]?.path ?? file) : file
}

/** The declaration of each file that has one under any `cfg`. One that is on in this build comes first. */
export function findDeclarations(
  context: Context,
  files: readonly string[],
  report: Report,
): Map<string, Declared> {
  const declarations = new Map<string, Declared>()
  // What a declaration reaches is part of the crate even where git ignores it.
  const owners = new Set(files)
  const every = underBuild(context, 'every')
  const passes = [
    { build: context, isOn: true },
    { build: context, isOn: false },
    { build: every, isOn: false },
  ]
  for (const { build, isOn } of passes) {
    for (const file of owners) {
      for (const found of modulesIn(bodyIfBarrel(build, file))) {
        const { located } = found
        const place = isOn && !found.isOn ? undefined : placeOfDeclared(context, located)
        if (!place) continue
        const owner = placeOfBody(context, found.body)
        const first = declarations.get(place)
        if (!first) declarations.set(place, { ...located, owner, isOn })
        else if (isOn && principalOf(context, fileOfPlace(first.owner)) !== principalOf(context, file))
          report(explainSecondParent(first, located))
        owners.add(fileOfPlace(place))
      }
    }
  }
  return declarations
}

function placeOfDeclared(context: Context, { module }: Located): string | undefined {
  if (module?.kind === 'inline') return placeOfBody(context, module.body)
  const path = module && fileOf(context, module)
  return path && module.kind === 'file' && module.hasVariants ? principalOf(context, path) : path
}

function explainSecondParent(first: Located, { name, declaration }: Located): Diagnostic {
  return error(
    'second-parent',
    `${quote(name)} is declared by another file too, and a module has one parent`,
    declaration.span,
    {
      notes: [{ message: 'the other declaration', span: first.declaration.span }],
      help: 'keep one of the two, and have the other file `use` or import the module',
    },
  )
}
