import type * as t from '@babel/types'
import { literalOf, PACKAGE_NAME, specifierIn } from '../../outline'
import { isTypeScript } from '../../project'
import { addImport, freeName } from './add-import'
import { type Addition, addToConfigs } from './add-plugin'
import {
  codeOf,
  type ConfigFile,
  indentAt,
  insertItem,
  isJson,
  layOut,
  semicolonIn,
  startOf,
  surround,
  Unsafe,
} from './config-file'
import { configsNamed, type Tool } from './tool'
import {
  calleeName,
  computed,
  definitionOf,
  isFunction,
  listValues,
  objectOf,
  requiredBy,
  valueAt,
} from './values'

const EMPTY = 'export default {}\n'
const importLine = (name: string, entry: string): string => `import ${name} from '${PACKAGE_NAME}/${entry}'`
const mentions = (entry: string): RegExp => new RegExp(`['"]moddef\\.macro/(${entry})['"]`)

type Targets = (config: ConfigFile, value: t.Node) => t.Node[]

/** A tool that takes the plugin in a list. `targets` finds its configs, if they are not just the file's export. */
function listing(
  name: string,
  entry: string,
  path: string[],
  targets?: Targets,
): Pick<Tool, 'name' | 'done' | 'lines' | 'edit'> {
  const mark = `${PACKAGE_NAME}/${entry}`
  return {
    name,
    done: mentions(entry),
    lines: [importLine('moddef', entry), `${path.join(': { ')}: [moddef()]${' }'.repeat(path.length - 1)}`],
    edit(config, value) {
      if (isJson(config)) throw new Unsafe('JSON cannot hold a plugin, so move the options to a config file')
      const local = freeName(config, 'moddef')
      const addition: Addition = {
        path,
        code: `${local}()`,
        mark,
        isNested: entry === 'vite' || entry === 'rollup',
      }
      const seen = new Set<t.Node>()
      for (const each of targets?.(config, value) ?? [value]) addToConfigs(config, each, addition, seen)
      if (config.output.hasChanged()) addImport(config, local, mark)
    },
  }
}

/** A tool whose whole config goes through `withModdef`, which takes objects, functions and promises alike. */
function wrapping(name: string, entry: string): Pick<Tool, 'name' | 'done' | 'lines' | 'edit'> {
  return {
    name,
    done: mentions(entry),
    lines: [importLine('withModdef', entry), 'export default withModdef(config)'],
    edit(config, value) {
      const local = freeName(config, 'withModdef')
      const semicolon = semicolonIn(config)
      const site = config.sites.get(value)
      if (site?.up?.node.type === 'ExportSpecifier') throw new Unsafe('it exports its config in braces')
      if (value.type === 'FunctionDeclaration' && value.id) {
        config.output.remove(startOf(site?.up?.node ?? value), startOf(value))
        const line = `\n\nexport default ${local}(${value.id.name})${semicolon}`
        surround(config, value, '', layOut(config, line, ''))
      } else
        surround(config, value, `${local}(`, value.type === 'FunctionDeclaration' ? `)${semicolon}` : ')')
      addImport(config, local, `${PACKAGE_NAME}/${entry}`)
    },
  }
}

/** Vitest's inline projects that inherit no plugins. A string names a project that has a config of its own. */
const ownProjects: Targets = (config, list) =>
  listValues(config, list, { entersArrays: true })
    .map(({ node }) => node)
    .filter((node) => {
      const base = valueAt(node, 'extends')
      return literalOf(node) === undefined && (!base || codeOf(config, base) === 'false')
    })

/** A run of Vitest that only checks types loads no module. */
function onlyChecksTypes(config: ConfigFile, value: t.Node): boolean {
  const flags = listValues(config, value).map(({ node }) =>
    valueAt(valueAt(valueAt(node, 'test'), 'typecheck'), 'only'),
  )
  return flags.length > 0 && flags.every((flag) => flag && codeOf(config, flag) === 'true')
}

const withProjects: Targets = (config, value) => [
  value,
  ...[...config.sites.keys()].flatMap((node) => {
    const test = valueAt(node, 'test')
    const list = valueAt(test, 'projects') ?? valueAt(test, 'workspace')
    return list ? ownProjects(config, list) : []
  }),
]

const esbuildOptions: Targets = (config) => {
  const calls = [...config.sites.keys()].filter((node) => node.type === 'CallExpression')
  if (calls.some((call) => calleeName(call) === 'buildSync'))
    throw new Unsafe('`buildSync` takes no plugins, so use `build`')
  const isEsbuild = (node: t.Node): boolean => (specifierIn(node) ?? requiredBy(node)) === 'esbuild'
  const loading = [...config.sites.values()].filter(({ node }) => isEsbuild(node))
  const names = loading.flatMap(({ node, up }) =>
    codeOf(config, node.type === 'CallExpression' && up ? up.node : node).split(/[^\w$]+/),
  )
  const options = calls
    .filter((call) => /^(build|context)$/.test(calleeName(call)))
    .filter((call) => names.includes(codeOf(config, call.callee).split(/[^\w$]/)[0] ?? ''))
    .flatMap((call) => call.arguments.slice(0, 1))
  if (options.length === 0) throw new Unsafe('it has no plain call of `build` or `context`')
  return options
}

/** For the scripts that load esbuild, which have no name to be known by. */
export const ESBUILD: Tool = { ...listing('esbuild', 'esbuild', ['plugins'], esbuildOptions), files: /^$/ }

const STORYBOOK: Tool = {
  name: 'Storybook',
  files: /^\.storybook\/main\.[cm]?[jt]s$/,
  done: mentions('vite|webpack'),
  lines: [
    `${importLine('moddef', 'webpack')} // or ${PACKAGE_NAME}/vite, in viteFinal`,
    'webpackFinal: (config) => ({ ...config, plugins: [moddef(), ...(config.plugins ?? [])] })',
  ],
  edit(config, value, { fileNames }) {
    const object = objectOf(config, value)
    const builder = ['framework', 'core']
      .flatMap((key) => valueAt(object, key) ?? [])
      .map((node) => codeOf(config, node))
      .join()
    const isVite = /vite|sveltekit/.test(builder)
    if (isVite && fileNames.some((name) => /^vite\.config\.[cm]?[jt]s$/.test(name))) return
    if (!isVite && !/webpack|nextjs|angular/.test(builder))
      throw new Unsafe('its builder is not plainly Vite or webpack')
    const entry = isVite ? 'vite' : 'webpack'
    const local = freeName(config, 'moddef')
    const written = valueAt(object, `${entry}Final`)
    const hook =
      written?.type === 'Identifier' ? (definitionOf(config, written, written.name) ?? written) : written
    const listFor = (name: string): string => `[${local}(), ...(${name}.plugins ?? [])]`
    if (!hook) {
      const type =
        isTypeScript(config.file) && !/StorybookConfig|defineMain/.test(config.text)
          ? ': { plugins?: unknown[] }'
          : ''
      insertItem(
        config,
        object,
        `${entry}Final: (config${type}) => ({\n  ...config,\n  plugins: ${listFor('config')},\n})`,
      )
    } else {
      const [parameter] = isFunction(hook) ? hook.params : []
      const first = isFunction(hook) && hook.body.type === 'BlockStatement' ? hook.body.body[0] : undefined
      if (parameter?.type !== 'Identifier' || !first || !isFunction(hook)) throw computed(config, hook)
      const line = `\n${parameter.name}.plugins = ${listFor(parameter.name)}${semicolonIn(config)}`
      const isOwnLine = config.text.slice(startOf(hook.body), startOf(first)).includes('\n')
      const added = layOut(config, line, indentAt(config.text, startOf(first)))
      config.output.appendLeft(
        startOf(hook.body) + 1,
        isOwnLine ? added : ` ${line.trim().replace(/;?$/, ';')}`,
      )
    }
    addImport(config, local, `${PACKAGE_NAME}/${entry}`)
  },
}

const blank = (name: string): Tool['blank'] => ({ name: `${name}.config.mjs`, text: EMPTY })
const PLUGINS = ['plugins']

/** A config that others import comes before them, so that they are seen to inherit its plugin. */
export const BUNDLERS: readonly Tool[] = [
  {
    ...listing('Vite', 'vite', PLUGINS, withProjects),
    files: configsNamed('vite'),
    command: /^vite$/,
    blank: blank('vite'),
  },
  {
    ...listing('Vitest', 'vite', PLUGINS, (config, value) =>
      onlyChecksTypes(config, value) ? [] : withProjects(config, value),
    ),
    files: configsNamed('vitest'),
    isShared: true,
    command: /^vitest$/,
    blank: blank('vitest'),
  },
  {
    ...listing('Vitest', 'vite', PLUGINS, ownProjects),
    files: /^vitest\.(workspace|projects)\.[cm]?[jt]s$/,
    isShared: true,
  },
  {
    ...listing('Astro', 'vite', ['vite', 'plugins']),
    files: configsNamed('astro'),
    command: /^astro$/,
    blank: blank('astro'),
  },
  { ...listing('Nuxt', 'vite', ['vite', 'plugins']), files: configsNamed('nuxt'), command: /^nux[ti]$/ },
  {
    ...listing('webpack', 'webpack', PLUGINS),
    files: /^webpack(\.(?!d\.)[\w-]+)+\.[cm]?[jt]s$/,
    command: /^webpack$/,
  },
  { ...listing('Rspack', 'webpack', PLUGINS), files: configsNamed('rspack'), command: /^rspack$/ },
  {
    ...listing('Rollup', 'rollup', PLUGINS),
    files: configsNamed('rollup|rolldown'),
    command: /^roll(up|down)$/,
  },
  {
    ...listing('tsdown', 'rollup', PLUGINS),
    files: configsNamed('tsdown'),
    field: 'tsdown',
    command: /^tsdown$/,
    blank: blank('tsdown'),
  },
  {
    ...listing('tsup', 'esbuild', ['esbuildPlugins']),
    files: configsNamed('tsup'),
    field: 'tsup',
    command: /^tsup(-node)?$/,
    blank: blank('tsup'),
  },
  {
    ...wrapping('Next.js', 'next'),
    files: /^next\.config\.[cm]?[jt]s$/,
    command: /^next$/,
    blank: blank('next'),
  },
  {
    ...wrapping('Metro', 'metro'),
    files: /^metro\.config\.[cm]?[jt]s$/,
    command: /^(metro|expo|react-native)$/,
  },
  STORYBOOK,
]
