import { exportName } from '../../emit/text-style'
import type { Attributes } from '../../lower/attributes'
import { findExportOfLocal, hasSpecifier, makeImportable, type ModuleRef, type Target } from '../../modules'
import { readOutline } from '../../outline'
import { type Context, isRelative, isScript, relativePath, withOutputExtension } from '../../project'
import { GENERATED_MARK } from './generated-files'

/** TypeScript reports errors in an augmentation that it honours all the same, so checking is off. */
export const HEADER = [`// ${GENERATED_MARK}. Do not edit.`, '/* eslint-disable */', '// @ts-nocheck']

export const aliased = (name: string, alias: string): string =>
  name === alias ? exportName(name) : `${exportName(name)} as ${exportName(alias)}`

export const indent = (lines: readonly string[]): string[] =>
  lines.flatMap((line) => line.split('\n')).map((line) => `  ${line}`)

/** A JSDoc comment and the gap after it, or nothing. */
export function docComment(attributes: Attributes | undefined, gap = '\n'): string {
  const { doc, deprecated, isHidden } = attributes ?? {}
  const parts = [
    doc,
    deprecated === undefined ? undefined : `@deprecated ${deprecated}`,
    isHidden ? '@hidden' : undefined,
  ]
  const lines = parts
    .flatMap((part) => part?.replaceAll('*/', '*\\/').split(/\r\n|[\n\r\u2028\u2029]/) ?? [])
    .map((line) => line.trimEnd())
  if (lines.length <= 1) return lines[0] ? `/** ${lines[0]} */${gap}` : ''
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */${gap}`
}

/** A specifier with an output extension, which every `moduleResolution` accepts. */
export function typesSpecifier({ disk }: Context, folder: string, module: ModuleRef): string {
  if (!hasSpecifier(module)) throw new Error(`a module of the kind ${module.kind} has no specifier`)
  if (module.kind === 'specifier' && !isRelative(module.specifier)) return module.specifier
  const file =
    module.kind === 'file' ? module.path : disk.path.resolve(module.importer, '..', module.specifier)
  const relative = relativePath(disk, folder, isScript(file) ? withOutputExtension(file) : file)
  return relative.startsWith('../') ? relative : `./${relative}`
}

/**
 * How a declaration file can reach what a barrel means by a target. A barrel's own declaration is reached through
 * its `export`; one that has none stays `local`, and TypeScript cannot be told its type.
 */
export function makeTypeable(context: Context, file: string, written: Target): Target {
  const target = makeImportable(context, file, written)
  if (!target) return { kind: 'local', file, name: 'name' in written ? written.name : '' }
  if (target.kind !== 'local') return target
  const exported = findExportOfLocal(context, target)
  return exported && readOutline(context, file).exports.has(exported.name) ? exported : target
}

/** Whether an `import` or an `export … from` can name it. */
export const isInFile = (target: Target): target is Exclude<Target, { kind: 'local' }> =>
  target.kind !== 'local' && hasSpecifier(target.module)
