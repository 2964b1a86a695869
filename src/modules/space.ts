import { createRequire, isBuiltin } from 'node:module'
import type { Diagnostic } from '../diagnostics/diagnostic'
import { startOf } from '../diagnostics/source'
import { memoize } from '../support/memoize'
import { type Body, bodyOf } from './declarations'
import type { Context } from '../project/context'
import type { Binding, Glob, Module, Space } from './model'
import { readOutline } from '../outline/outline'
import { fileOf, realPathOf } from '../project/resolve-specifier'

/** What a module exports apart from its declarations. */
export interface Written {
  readonly named: ReadonlyMap<string, Binding>
  readonly stars: readonly Glob[]
  readonly body?: Body
  readonly diagnostics: readonly Diagnostic[]
}

export function spaceOf(context: Context, module: Module): Space | undefined {
  if (module.kind === 'inline') return module.body
  if (module.kind === 'nested') return module.space
  return module.kind === 'imported' && isBuiltin(module.specifier)
    ? module.specifier.replace(/^(node:)?/, 'node:')
    : fileOf(context, module)
}

/** Equal for two mentions of one module, whether or not it can be found. */
export const keyOfModule = (context: Context, module: Module): unknown =>
  spaceOf(context, module) ?? (module.kind === 'imported' ? module.specifier : module)

export function fileOfSpace({ disk }: Context, space: Space): string {
  if (typeof space === 'string') return space
  return 'items' in space ? realPathOf(disk, space.outline.source.file) : space.file
}

export const writtenIn = memoize((context: Context, space: Space): Written => {
  if (typeof space !== 'string' && 'items' in space)
    return { named: new Map(), stars: [], body: space, diagnostics: [] }
  if (typeof space !== 'string') return { named: space.members, stars: [], diagnostics: [] }
  // Node's own modules have no source to parse.
  if (isBuiltin(space) && space.startsWith('node:'))
    return listing(space, [...Object.keys(createRequire(__filename)(space) as object), 'default'])
  const outline = readOutline(context, space)
  const declared = outline.macro.templates.length > 0 ? bodyOf(context, outline) : undefined
  return {
    named: outline.exports,
    stars: outline.stars,
    body: declared?.body,
    diagnostics: [...outline.diagnostics, ...(declared?.diagnostics ?? [])],
  }
})

function listing(file: string, names: readonly string[]): Written {
  const span = startOf({ file, text: '' })
  const bindings = names.map((name): [string, Binding] => [
    name,
    { name, target: { kind: 'local', file, name }, isTypeOnly: false, span },
  ])
  return { named: new Map(bindings), stars: [], diagnostics: [] }
}

/** A module that stands for a space, to ask about its members. */
export function moduleOver(space: Space): Module {
  if (typeof space === 'string') return { kind: 'file', path: space, hasVariants: false }
  return 'items' in space ? space.self : { kind: 'nested', holder: moduleOver(space.file), name: '', space }
}
