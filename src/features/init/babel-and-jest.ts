import { literalOf, PACKAGE_NAME } from '../../outline'
import { addToConfigs } from './add-plugin'
import { codeOf, endOf, insertItem, keyIn, startOf, stringIn, Unsafe } from './config-file'
import type { Tool } from './tool'
import { computed, objectOf, valueAt } from './values'

const PLUGIN = `${PACKAGE_NAME}/babel`
const TRANSFORMER = `${PACKAGE_NAME}/jest`

export const BABEL: Tool = {
  name: 'Babel',
  files: /^(babel\.config|\.babelrc)(\.(json|[cm]?js|cts))?$/,
  field: 'babel',
  done: /['"](moddef\.macro\/babel|(babel-plugin-)?macros|(babel-preset-)?react-app)['"]/,
  isShared: true,
  command: /^(babel|babel-node|metro|expo|react-native)$/,
  lines: [`"plugins": ["${PLUGIN}"]`],
  edit: (config, value) =>
    addToConfigs(config, value, { path: ['plugins'], code: stringIn(config, PLUGIN), mark: PLUGIN }),
}

/** These compile with no Babel, or with Babel only after the macro's import has been turned into a `require`. */
const OTHER_COMPILER = /ts-jest|@swc(-node)?\/jest|next\/jest|esbuild-jest|jest-preset-angular/

export const JEST: Tool = {
  name: 'Jest',
  files: /^jest\.config\.(json|[cm]?[jt]s)$/,
  field: 'jest',
  done: /['"]moddef\.macro(\/jest)?['"]/,
  isShared: true,
  command: /^jest$/,
  lines: [
    `"transform": { "^.+\\\\.(js|jsx|ts|tsx|mjs)$": ["${TRANSFORMER}", { "presets": PRESETS }] },`,
    `"dependencyExtractor": "${TRANSFORMER}"`,
    'PRESETS is ["next/babel"] in Next.js. Elsewhere, install and list',
    '[["@babel/preset-env", { "targets": { "node": "current" } }], "@babel/preset-typescript"]',
  ],
  edit(config, value) {
    const [other] =
      OTHER_COMPILER.exec(config.file.endsWith('package.json') ? codeOf(config, value) : config.text) ?? []
    if (other) throw new Unsafe(`${other} cannot expand the macro, so Babel must take its place`)
    const object = objectOf(config, value)
    const hidden =
      object.properties.find(({ type }) => type === 'SpreadElement') ?? valueAt(object, 'projects')
    if (hidden) throw computed(config, hidden)
    const property = (key: string, code: string): string => `${keyIn(config, key)}: ${code}`
    const transformer = stringIn(config, TRANSFORMER)
    const written = valueAt(object, 'transform')
    const transform = written && objectOf(config, written)
    const babelJests = (transform?.properties ?? []).flatMap((each) => {
      if (each.type !== 'ObjectProperty') throw computed(config, each)
      const name = each.value.type === 'ArrayExpression' ? each.value.elements[0] : each.value
      return name && /\bbabel-jest\b/.test(codeOf(config, name)) ? name : []
    })
    const preset = valueAt(object, 'preset')
    if (transform && babelJests.length === 0) throw new Unsafe('its `transform` does not name babel-jest')
    if (!transform && !preset)
      return insertItem(config, object, property('preset', stringIn(config, PACKAGE_NAME)), 0)
    if (valueAt(object, 'dependencyExtractor')) throw new Unsafe('it has a `dependencyExtractor` of its own')
    for (const name of babelJests) config.output.update(startOf(name), endOf(name), transformer)
    const added = [property('dependencyExtractor', transformer)]
    // Expo's preset gives babel-jest options of its own, and the Babel config expands the macro there.
    if (!transform && !(preset && literalOf(preset)?.startsWith('jest-expo')))
      added.unshift(property('transform', `{ ${property('\\.[cm]?[jt]sx?$', transformer)} }`))
    insertItem(config, object, added.join(codeOf(config, object).includes('\n') ? ',\n' : ', '))
  },
}
