import { PACKAGE_NAME } from '../../../outline'
import { getOrCreate } from '../../../support/collections'
import { withForwardSlashes } from '../../../support/text'
import type { BarrelImport, CompiledModule } from './compiled-module'
import { type Edit, specifierFor } from './direct-imports'
import type { NamePath } from './member-reads'
import type { Route } from './router'

// Vitest compiles a module once for all test files, and each of those has mocks and spies of its own. So an importer
// gets a view of the barrel: a small module that holds the routes, and picks the stop to load as a test runs. What the
// importer compiles to does not depend on where a name is defined, so Vitest may keep it on disk.

/** Vite's mark for a module that is no file. */
export const VIRTUAL_PREFIX = `\0${PACKAGE_NAME}/`
export const RUNTIME_ID = `${VIRTUAL_PREFIX}runtime`
const VIEW_PREFIX = `${VIRTUAL_PREFIX}view/`

export interface View {
  readonly importer: string
  readonly specifier: string
  readonly paths: readonly NamePath[]
}

/** The id says it all, since an importer from the disk cache asks for its view in another process. */
const idOfView = ({ importer, specifier, paths }: View): string =>
  VIEW_PREFIX + Buffer.from(JSON.stringify([importer, specifier, paths])).toString('base64url')

export function parseViewId(id: string | undefined): View | undefined {
  if (!id?.startsWith(VIEW_PREFIX)) return undefined
  const [encoded = ''] = id.slice(VIEW_PREFIX.length).split('?')
  const [importer, specifier, paths] = JSON.parse(Buffer.from(encoded, 'base64url').toString()) as [
    string,
    string,
    NamePath[],
  ]
  return { importer, specifier, paths }
}

/** An import is written without the NUL, which Vitest's hoisting of mocks would not escape. */
const specifierOfId = (id: string): string => JSON.stringify(`virtual:${id.slice(1)}`)
export const idOfSpecifier = (specifier: string): string => specifier.replace(/^virtual:/, '\0')

/** The specifiers in a view's code are its importer's. With no routes, it loads the barrel whole. */
export function printView(
  { importer, specifier, paths }: View,
  routes: readonly Route[] | undefined,
): string {
  const whole: Route[] = [[], ...new Set(paths.map(([name]) => name))].map((name) => [
    { module: { kind: 'specifier', specifier, importer }, path: [name ?? []].flat() },
  ])
  const modules = new Map<string, { index: number; file: string }>()
  const table = (routes ?? whole).map((route) =>
    route.map((stop, position) => {
      const from = position === 0 ? specifier : specifierFor(importer, stop)
      const module = getOrCreate(modules, from, () => ({ index: modules.size, file: stop.file ?? '' }))
      return [module.index, stop.path]
    }),
  )
  const loaders = [...modules].map(
    ([from, { file }]) =>
      `[${JSON.stringify(withForwardSlashes(file))}, () => import(${JSON.stringify(from)})]`,
  )
  return [
    `import { fillView } from ${specifierOfId(RUNTIME_ID)}`,
    `await fillView(__vite_ssr_exports__, [${loaders.join(', ')}], ${JSON.stringify(table)})`,
  ].join('\n')
}

/**
 * Points a module's imports of barrels at views. `isWhole` is false for a barrel's own code. With `showsBarrels` each
 * barrel is also named in an `import()` that never runs.
 */
export function redirectToViews(
  compiled: CompiledModule,
  imports: readonly BarrelImport[],
  { isWhole, showsBarrels }: { isWhole: boolean; showsBarrels: boolean },
): Edit[] {
  const edits = imports.map(({ barrel: { module }, paths, specifier: { start, end } }) => ({
    start,
    end,
    text: specifierOfId(idOfView({ ...module, paths })),
  }))
  const added = [
    ...(showsBarrels ? imports : []).map(
      ({ barrel }) => `0 && import(${JSON.stringify(barrel.module.specifier)});`,
    ),
    (isWhole && printAnnouncement(compiled)) || '',
  ].join('')
  const { length } = compiled.source.text
  return added ? [...edits, { start: length, end: length, text: `\n;${added}\n` }] : edits
}

/** The line by which a module that passes names on tells the views that it has loaded. Others need none. */
function printAnnouncement(compiled: CompiledModule): string | undefined {
  if (!/\bexport\s*[*{]/.test(compiled.source.text)) return undefined
  const { stars, exports: exported } = compiled.outline
  if (stars.length === 0 && [...exported.values()].every(({ target }) => target.kind === 'local'))
    return undefined
  const file = JSON.stringify(withForwardSlashes(compiled.file))
  return `import { announce as __moddef_announce } from ${specifierOfId(RUNTIME_ID)}; __moddef_announce(${file}, __vite_ssr_exports__);`
}
