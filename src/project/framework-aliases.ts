import { memoize } from '../support/memoize'
import { type AliasTable, byPrefix } from './alias-rule'
import type { Disk } from './context'
import { ancestorsOf } from './file-system'
import { listDependencies, readManifest } from './manifest'

interface Framework {
  /** A package that depends on this one uses the framework. */
  readonly dependency: string
  readonly aliases?: Readonly<Record<string, readonly string[]>>
  /** The specifiers of the modules that it generates. */
  readonly virtual: RegExp
}

/** Nuxt 4 keeps the source in `app`, and Nuxt 3 at the top. */
const NUXT_SOURCE = ['./app', '.', './src']

const FRAMEWORKS: readonly Framework[] = [
  {
    dependency: '@sveltejs/kit',
    aliases: { $lib: ['./src/lib'] },
    virtual: /^\$(app\/|env\/|service-worker$)|^\.\.?\/(.*\/)?\$types(\.js|\.d\.ts)?$/,
  },
  {
    dependency: 'nuxt',
    aliases: { '~': NUXT_SOURCE, '@': NUXT_SOURCE, '~~': ['.'], '@@': ['.'], '#shared': ['./shared'] },
    virtual: /^#(app|imports|components|build)(\/|$)/,
  },
  {
    dependency: '@docusaurus/core',
    aliases: { '@site': ['.'], '@theme': ['./src/theme'] },
    virtual: /^@(theme|theme-original|theme-init|docusaurus|generated)\//,
  },
  { dependency: '@react-router/dev', virtual: /^\.\.?\/(.*\/)?\+types(\/|$)/ },
]

/** A workspace may keep the dependency at its top. */
const listFrameworks = memoize((disk: Disk, folder: string): Framework[] => {
  const names = [...ancestorsOf(disk, folder)].flatMap((each) =>
    listDependencies(readManifest(disk, each)?.fields ?? {}),
  )
  return FRAMEWORKS.filter(({ dependency }) => names.includes(dependency))
})

/** The aliases that a package's frameworks bring with no config. */
export const listFrameworkAliases = (disk: Disk, folder: string): AliasTable[] =>
  listFrameworks(disk, folder).map(({ aliases = {} }) =>
    Object.entries(aliases).map(([key, targets]) => ({ key, folder, rewrite: byPrefix(key, targets) })),
  )

export const isVirtual = (disk: Disk, folder: string, request: string): boolean =>
  listFrameworks(disk, folder).some(({ virtual }) => virtual.test(request))
