import type { ResolveOptionsOptionalFS, Resolver, SyncFileSystem } from 'enhanced-resolve'
import { getOrCreate } from '../support/collections'
import { loadResolver } from '../support/libraries'
import { memoize } from '../support/memoize'
import { withoutByteOrderMark } from '../support/text'
import { type Build, type Context, type Disk, realPathOf } from './context'
import { isTypeScript, SCRIPT_EXTENSIONS } from './file-names'
import { folderAround } from './folder'
import { readManifest, readText } from './manifest'

export const CONDITIONS = ['import', 'module', 'node', 'require']

const FOR_CODE: ResolveOptionsOptionalFS = {
  extensions: [...SCRIPT_EXTENSIONS, '.json', '.d.ts'],
  extensionAlias: {
    '.js': ['.js', '.ts', '.tsx', '.jsx', '.d.ts'],
    '.jsx': ['.jsx', '.tsx'],
    '.mjs': ['.mjs', '.mts', '.d.mts'],
    '.cjs': ['.cjs', '.cts', '.d.cts'],
  },
  conditionNames: CONDITIONS,
  mainFields: ['module', 'main', 'types'],
}

const FOR_BROWSERS: ResolveOptionsOptionalFS = {
  ...FOR_CODE,
  conditionNames: ['browser', 'import', 'module', 'require'],
  mainFields: ['browser', 'module', 'main', 'types'],
  aliasFields: ['browser'],
}

const FOR_DEVICES: ResolveOptionsOptionalFS = {
  ...FOR_CODE,
  conditionNames: ['react-native', 'import', 'require'],
  mainFields: ['react-native', 'browser', 'main', 'types'],
}

const FOR_NODE: ResolveOptionsOptionalFS = {
  ...FOR_CODE,
  conditionNames: ['node', 'import', 'module-sync'],
  mainFields: ['main', 'types'],
}

function optionsForCode({
  caller: { name, platform, target },
  ignoresHost,
}: Build): ResolveOptionsOptionalFS {
  if (ignoresHost) return FOR_CODE
  if (target === 'web' || platform === 'web') return FOR_BROWSERS
  return platform ? FOR_DEVICES : name === 'node' ? FOR_NODE : FOR_CODE
}

const FOR_TYPES: ResolveOptionsOptionalFS = {
  extensions: ['.ts', '.tsx', '.d.ts'],
  extensionAlias: { '.js': ['.ts', '.tsx', '.d.ts'], '.mjs': ['.mts', '.d.mts'], '.cjs': ['.cts', '.d.cts'] },
  conditionNames: ['types', ...CONDITIONS],
  mainFields: ['types', 'typings', 'main'],
}

/** Packages, `exports`, `imports` and folders with a `main`, as Node and the bundlers resolve them. */
export function resolveLikeNode(
  { disk, build }: Context,
  folder: string,
  request: string,
): string | undefined {
  const isPath = request.startsWith('.') || disk.path.isAbsolute(request)
  const start = isPath ? folder : findPackageSearchStart(disk, folder)
  const ask = (options: ResolveOptionsOptionalFS, each: string): string | undefined =>
    resolverFor(disk, options)(start, each)
  const findTypes = (each: string): string | undefined => {
    const file = ask(FOR_TYPES, each)
    return file && [findTypesBeside(disk, file)].find(isTypeScript)
  }
  const findCode = (): string | undefined => ask(optionsForCode(build), request) ?? ask(FOR_CODE, request)
  if (!build.prefersTypes) return findCode()
  const typesPackage = `@types/${request.replace(/^@([^/]+)\//, '$1__')}`
  return findTypes(request) ?? (isPath ? undefined : findTypes(typesPackage)) ?? findCode()
}

/** `a.d.ts` for `a.js`, if there is one; else the file itself. */
export function findTypesBeside(disk: Disk, file: string): string {
  const name = disk.path.basename(file).normalize()
  return folderAround(disk, file)?.files.get(name.replace(/\.([cm]?)jsx?$/, '.d.$1ts')) ?? file
}

/** Every folder below this one finds the same packages, so they share its answers. */
const findPackageSearchStart = memoize((disk: Disk, folder: string): string => {
  const { dirname, join } = disk.path
  const isStart =
    dirname(folder) === folder || readManifest(disk, folder) || disk.kindOf(join(folder, 'node_modules'))
  return isStart ? folder : findPackageSearchStart(disk, dirname(folder))
})

const resolverFor = memoize((disk: Disk, options: ResolveOptionsOptionalFS) => {
  const resolver = loadResolver().ResolverFactory.createResolver({
    ...options,
    fileSystem: adaptDisk(disk) as unknown as Resolver['fileSystem'],
    useSyncFileSystemCalls: true,
    symlinks: false,
  })
  const answers = new Map<string, string | undefined>()
  return (folder: string, request: string): string | undefined =>
    getOrCreate(answers, `${folder}\0${request}`, () => {
      let file: string | undefined
      resolver.resolve(
        {},
        folder,
        request,
        {},
        (_failure, _result, found) => (file = found?.path || undefined),
      )
      return file && realPathOf(disk, file)
    })
})

const kindAt = memoize((disk: Disk, path: string) => disk.kindOf(path))

/** The resolver reads through the disk, so all that it looks at is in the record of inputs. */
function adaptDisk(disk: Disk): Partial<Record<keyof SyncFileSystem, (path: string) => unknown>> {
  const missing = Object.assign(new Error('no such file'), { code: 'ENOENT' })
  const fail = (): never => {
    throw missing
  }
  return {
    statSync(path) {
      const kind = kindAt(disk, path) ?? fail()
      return { isFile: () => kind === 'file', isDirectory: () => kind === 'folder' }
    },
    readFileSync: (path) => withoutByteOrderMark(readText(disk, path) ?? fail()),
  }
}
