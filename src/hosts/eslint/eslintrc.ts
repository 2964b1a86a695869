import Module from 'node:module'
import plugin from './index'

// An eslintrc config loads plugins only from packages named `eslint-plugin-…`. So that no such package is needed, this
// shareable config answers for that one name, as eslint-config-next does for its own plugins.

const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string }
const resolveFilename = loader._resolveFilename
const pluginFile = require.resolve('./index')
loader._resolveFilename = (request, ...rest) =>
  request === 'eslint-plugin-moddef' ? pluginFile : resolveFilename.call(Module, request, ...rest)

// A pattern that does not end in `*` would make ESLint start to lint TypeScript where it has no parser for it.
const scripts = { files: ['*.[jt]s*', '*.[cm][jt]s*'], excludedFiles: ['*.json*'], processor: 'moddef/macro' }

export = { ...plugin.configs.legacy, overrides: [scripts] }
