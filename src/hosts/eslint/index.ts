import type { ESLint, Linter } from 'eslint'
import { processor, ruleFor } from './rules'

const files = ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts'].map((extension) => `**/*.${extension}`)
const rules: Linter.RulesRecord = { 'moddef/errors': 'error', 'moddef/warnings': 'warn' }

// With `files`, ESLint would start to lint TypeScript in projects that have no parser for it.
const recommended: Linter.Config = { name: 'moddef/recommended', rules, processor: 'moddef/macro' }
const legacy: Linter.LegacyConfig = {
  plugins: ['moddef'],
  rules,
  overrides: [{ files, processor: 'moddef/macro' }],
}

const plugin: Omit<ESLint.Plugin, 'configs'> & {
  configs: { recommended: Linter.Config; legacy: Linter.LegacyConfig }
} = {
  meta: { name: 'moddef.macro' },
  rules: { errors: ruleFor('error'), warnings: ruleFor('warning') },
  processors: { macro: processor },
  configs: { recommended, legacy },
}
recommended.plugins = { moddef: plugin }

export = plugin
