import type * as t from '@babel/types'
import { literalOf, PACKAGE_NAME } from '../../outline'
import { addImport, freeName } from './add-import'
import { isBrought } from './add-plugin'
import {
  codeOf,
  type ConfigFile,
  endOf,
  insertItem,
  isJson,
  itemsOf,
  keyIn,
  startOf,
  stringIn,
  surround,
} from './config-file'
import type { Tool } from './tool'
import { calleeName, computed, definitionOf, keyOf, listValues, objectOf, unwrap, valueAt } from './values'

const PLUGIN = `${PACKAGE_NAME}/eslint`
const SHAREABLE = `${PACKAGE_NAME}/eslintrc`

/** The list of a flat config: an array, or the arguments of a helper that joins configs. */
function findList(config: ConfigFile, start: t.Node): t.ArrayExpression | t.CallExpression {
  const node = unwrap(start)
  const defined = node.type === 'Identifier' && definitionOf(config, node, node.name)
  if (defined && defined.type !== 'Identifier') return findList(config, defined)
  if (node.type === 'ArrayExpression') return node
  if (node.type !== 'CallExpression' || !/^(config|defineConfig\w*|withNuxt)$/.test(calleeName(node)))
    throw computed(config, node)
  const [only, ...others] = node.arguments.map(unwrap)
  return only?.type === 'ArrayExpression' && others.length === 0 ? only : node
}

const FLAT: Tool = {
  name: 'ESLint',
  files: /^eslint\.config\.[cm]?[jt]s$/,
  done: /['"]moddef\.macro\/eslint['"]/,
  isShared: true,
  isLinter: true,
  lines: [`import moddef from '${PLUGIN}'`, 'moddef.configs.recommended, // first in the list of configs'],
  edit(config, value) {
    if (isBrought(config, value, PLUGIN)) return
    const local = freeName(config, 'moddef')
    const item = `${local}.configs.recommended`
    const isImportedList = (node: t.Node): boolean =>
      listValues(config, node, { entersFiles: true }).every(
        (each) => each.config !== config && each.node.type === 'ArrayExpression',
      )
    if (value.type === 'Identifier' && isImportedList(value)) surround(config, value, `[${item}, ...`, ']')
    else {
      const list = findList(config, value)
      const parts = itemsOf(list).map((each) => (each.type === 'SpreadElement' ? each.argument : each))
      if (parts.some((each) => isBrought(config, each, PLUGIN))) return
      // ESLint runs the last processor that is set for a file, and Vue's or Markdown's must win.
      insertItem(config, list, item, 0)
    }
    addImport(config, local, PLUGIN)
  },
}

const ESLINTRC: Tool = {
  name: 'ESLint',
  files: /^\.eslintrc(\.(json|c?js|ya?ml))?$/,
  field: 'eslintConfig',
  done: /moddef\.macro\/eslintrc|plugin:moddef\//,
  isShared: true,
  isLinter: true,
  lines: [`"extends": ["./node_modules/${SHAREABLE}.js"]`],
  edit(config, value, { macroFolder }) {
    const object = objectOf(config, value)
    // eslintrc would put `eslint-config-` before a package's name, so it needs a path.
    const item = isJson(config)
      ? stringIn(config, `${macroFolder}/eslintrc.js`)
      : `require.resolve(${stringIn(config, SHAREABLE)})`
    const list = valueAt(object, 'extends')
    const spread = object.properties.find(({ type }) => type === 'SpreadElement')
    if (spread && (!list || startOf(spread) > startOf(list))) throw computed(config, spread)
    if (!list) insertItem(config, object, `${keyIn(config, 'extends')}: [${item}]`)
    else if (list.type === 'ArrayExpression') insertItem(config, list, item, 0)
    else if (literalOf(list) !== undefined) surround(config, list, `[${item}, `, ']')
    else throw computed(config, list)
  },
}

const RULE = 'no-unused-expressions'
const OPTION = 'allowTaggedTemplates'
const IS_OFF = /^\[?\s*(0|['"](off|allow)['"])/

const OXLINT: Tool = {
  name: 'oxlint',
  files: /^(\.oxlintrc\.jsonc?|oxlint\.config\.m?ts)$/,
  done: /allowTaggedTemplates['"]?:\s*true/,
  isShared: true,
  isLinter: true,
  command: /^oxlint$/,
  blank: { name: '.oxlintrc.json', text: '{\n}\n' },
  lines: [`"rules": { "${RULE}": ["warn", { "${OPTION}": true }] }`],
  edit(config, value) {
    const object = objectOf(config, value)
    const option = `${keyIn(config, OPTION)}: true`
    const settings = [...config.sites.keys()].flatMap((node) =>
      node.type === 'ObjectProperty' && keyOf(node)?.split('/').at(-1) === RULE ? unwrap(node.value) : [],
    )
    for (const setting of settings.filter((each) => !IS_OFF.test(codeOf(config, each)))) {
      const options = setting.type === 'ArrayExpression' ? setting.elements[1] : undefined
      const written = valueAt(options ?? undefined, OPTION)
      if (written) config.output.update(startOf(written), endOf(written), 'true')
      else if (options) insertItem(config, objectOf(config, options), option)
      else if (setting.type === 'ArrayExpression') insertItem(config, setting, `{ ${option} }`)
      else surround(config, setting, '[', `, { ${option} }]`)
    }
    const rules = valueAt(object, 'rules')
    if (rules && settings.some((each) => startOf(each) > startOf(rules) && endOf(each) < endOf(rules))) return
    // The rule is in the category `correctness`, which warns by default.
    const category = valueAt(valueAt(object, 'categories'), 'correctness')
    const level = category ? codeOf(config, category) : stringIn(config, 'warn')
    if (IS_OFF.test(level)) return
    const rule = `${stringIn(config, RULE)}: [${level}, { ${option} }]`
    if (rules) insertItem(config, objectOf(config, rules), rule)
    else insertItem(config, object, `${keyIn(config, 'rules')}: {\n  ${rule}\n}`)
  },
}

export const LINTERS: readonly Tool[] = [FLAT, ESLINTRC, OXLINT]
