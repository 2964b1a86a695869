import { attempt } from '../support/text'

/** A path, a package's specifier, or `false` for what is no file. */
export type AliasTarget = string | false

export interface Alias {
  /** As written. A folder to search, such as one of webpack's `modules`, has none. */
  readonly key?: string
  /** Where a relative target starts. */
  readonly folder: string
  /** It counts only where nothing else resolves, as it may lead to a mock. */
  readonly isLastResort?: boolean
  /** `undefined` for a request that it does not match. */
  rewrite(request: string): AliasTarget[] | undefined
}

/** Of one table's aliases, the first that matches decides. */
export type AliasTable = readonly Alias[]

type Rewrite = Alias['rewrite']

const mapTargets = (targets: readonly AliasTarget[], map: (target: string) => string): AliasTarget[] =>
  targets.map((target) => target !== false && map(target))

/** The key matches the whole request, or its first segments. */
export const byPrefix =
  (key: string, targets: readonly AliasTarget[]): Rewrite =>
  (request) =>
    request === key || request.startsWith(key.endsWith('/') ? key : `${key}/`)
      ? mapTargets(targets, (target) => {
          const rest = request.slice(key.length).replace(/^\//, '')
          return rest && target ? `${target.replace(/\/$/, '')}/${rest}` : target || rest
        })
      : undefined

/** Vite replaces the part that matches. */
export const byPattern =
  (pattern: RegExp, targets: readonly AliasTarget[]): Rewrite =>
  (request) =>
    pattern.test(request) ? mapTargets(targets, (target) => request.replace(pattern, target)) : undefined

/** Jest replaces the whole request, with `$1` for a group. Babel's module-resolver writes `\1`. */
export function byMapper(source: string, targets: readonly AliasTarget[], group = /\$(\d+)/g): Rewrite {
  const pattern = attempt(() => new RegExp(source))
  return (request) => {
    const match = pattern?.exec(request)
    return match
      ? mapTargets(targets, (target) => target.replace(group, (_, index) => match[Number(index)] ?? ''))
      : undefined
  }
}

/** The tools' spellings of a key do not collide: Babel's `^a/(.+)`, webpack's `a$`, Svelte's `a/*`, and a prefix. */
export function byKey(key: string, targets: readonly AliasTarget[]): Rewrite {
  if (key.startsWith('^')) return byMapper(key, targets, /\\(\d+)/g)
  if (/.\$$/.test(key)) return (request) => (request === key.slice(0, -1) ? [...targets] : undefined)
  const [head = '', tail] = key.split('*')
  if (tail === undefined) return byPrefix(key, targets)
  return (request) =>
    request.startsWith(head) && request.slice(head.length).endsWith(tail)
      ? mapTargets(targets, (target) =>
          target.split('*').join(request.slice(head.length, request.length - tail.length)),
        )
      : undefined
}
