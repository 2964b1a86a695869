import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import type { Context } from '../resolve/context'
import { listFolder } from '../resolve/folder'
import { moduleNameOf } from '../resolve/find-module'
import type { Located } from '../resolve/locate'
import { readOutline } from '../resolve/outline'
import { readSource } from '../resolve/read-source'
import { fileOf } from '../resolve/resolve-import'
import { type Scope, scopeOf } from '../resolve/scope'
import { PACKAGE_NAME } from '../resolve/templates'
import { underBuild } from './builds'

export interface Declared extends Located {
  /** The file that declares it. */
  readonly owner: string
  readonly isOn: boolean
}

/** A file's scope, if it has templates. Other files are not even parsed. */
export function scopeIfBarrel(context: Context, file: string): Scope | undefined {
  if (!readSource(context.disk, file).source.text.includes(PACKAGE_NAME)) return undefined
  const outline = readOutline(context, file)
  return outline.macro.templates.length > 0 ? scopeOf(context, outline) : undefined
}

/** `a.ios.js` and `a.d.ts` belong to the module that `a.js` stands for. */
export function principalOf({ disk }: Context, file: string): string {
  const siblings = listFolder(disk, disk.path.dirname(file))?.modules.get(moduleNameOf(disk, file)) ?? []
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
  const passes = [
    { isOn: true, locatedIn: (file: string) => scopeIfBarrel(context, file)?.entries },
    { isOn: false, locatedIn: (file: string) => scopeIfBarrel(context, file)?.switchedOff },
    { isOn: false, locatedIn: (file: string) => scopeIfBarrel(underBuild(context, 'every'), file)?.entries },
  ]
  for (const { isOn, locatedIn } of passes) {
    for (const owner of owners) {
      for (const located of locatedIn(owner) ?? []) {
        const path = located.module && fileOf(context, located.module)
        if (!path) continue
        const file =
          located.module?.kind === 'file' && located.module.hasVariants ? principalOf(context, path) : path
        const first = declarations.get(file)
        if (!first) declarations.set(file, { ...located, owner, isOn })
        else if (isOn && principalOf(context, first.owner) !== principalOf(context, owner))
          report(explainSecondParent(first, located))
        owners.add(file)
      }
    }
  }
  return declarations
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
