import { type Diagnostic, error, needsDisk } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import { isKeywordSegment } from '../lower/declaration'
import { withForwardSlashes } from '../support/text'
import type { Name } from '../syntax/tree'
import type { Context } from '../project/context'
import { findModule } from '../project/find-module'
import { enterFolder, isOnDisk, listFolder } from '../project/folder'
import type { Module } from './model'
import { type Place, placeAbove, rootPlaceOf } from './hierarchy'
import { fileOf, isRelative } from '../project/resolve-specifier'

const ROOT_HELP =
  'the option `root` sets the root; a file beyond it takes a quoted specifier, as in `use "../x"::*`'

/** Where `crate`, `self`, `super` or a quoted specifier leads from a place, after the segments `before`. */
export function placeOfStart(
  context: Context,
  file: string,
  place: Place,
  segment: Name,
  before: readonly Name[],
): Place | Diagnostic {
  const { text, quoted, span } = segment
  if (text === 'self' && !quoted) return place
  const mayFollow = (each: Name): boolean =>
    text === 'super' && !quoted && isKeywordSegment(each) && each.text !== 'crate'
  if (!before.every(mayFollow)) {
    return error('syntax', `${quoted ? 'a specifier' : quote(text)} can only start a path`, span, {
      help: quoted
        ? 'leave out the quotes, or give it a `use` of its own'
        : 'name the module from `crate` down',
    })
  }
  if (quoted) return moduleOfSpecifier(context, file, segment)
  if (!isOnDisk(context.disk, file) && !(text === 'super' && place.kind === 'inline'))
    return needsDisk(quote(text), span)
  const [found, fault] =
    text === 'crate'
      ? [rootPlaceOf(context, file), "the crate's root cannot be found"]
      : [placeAbove(context, place), 'there are too many `super`s: the crate root has no parent']
  return found ?? error('unresolved-module', fault, span, { help: ROOT_HELP })
}

function moduleOfSpecifier(context: Context, importer: string, { text, span }: Name): Module | Diagnostic {
  const { disk } = context
  if (!text) return error('unresolved-module', 'an empty specifier names no module', span)
  const module: Module = { kind: 'imported', specifier: withForwardSlashes(text), importer }
  const folder =
    isRelative(module.specifier) && isOnDisk(disk, importer) && listFolder(disk, disk.path.dirname(importer))
  if (!folder) return module
  // A specifier with no extension gets the one that the host needs.
  const found = findModule(context, [folder], text)
  if (found && !found.isWholeFileName) return found.module
  if (fileOf(context, module)) return module
  const help = (): string | undefined => {
    const parts = module.specifier.split('/').slice(0, -1)
    const last = parts.reduce<ReturnType<typeof enterFolder>>(
      (each, part) => each && enterFolder(disk, each, part),
      folder,
    )
    const names = last ? [...last.modules.keys(), ...last.folders.keys(), ...last.files.keys()] : []
    return didYouMean(
      text,
      names.map((name) => [...parts, name].join('/')),
    )
  }
  return error('unresolved-module', `${quote(text)} leads to no file`, span, { help })
}
