const fs = require('node:fs')
const path = require('node:path')
const babel = require('@babel/core')
const macrosPlugin = require('babel-plugin-macros')
const { CHECKOUT, createProject } = require('./project')

// Through Jest's own `require`, so that coverage sees the macro's source.
const FROM_SOURCE = {
  resolvePath: () => path.join(CHECKOUT, 'src/index.ts'),
  require: (file) => require(file),
}

/**
 * @typedef {object} Settings
 * @property {object} [options] the macro's options, written inline
 * @property {string} [envName] Babel's environment, `development` unless given
 * @property {object} [caller] what the host tells Babel about itself
 * @property {object} [env] environment variables, set for this call only
 * @property {object} [babel] any other option of Babel's; its `plugins` run after the macro
 */

function withEnvironment(variables, action) {
  const before = process.env
  process.env = { ...before, ...variables }
  try {
    return action()
  } finally {
    process.env = before
  }
}

function syntaxOf(filename = '') {
  if (/\.[cm]?ts$/.test(filename)) return ['typescript']
  return filename.endsWith('.tsx') ? ['typescript', 'jsx'] : ['jsx']
}

/** Runs Babel with the macro and nothing else. Returns Babel's result, with the macro's `warnings`. */
function transform(code, filename, { options, envName = 'development', caller, env, babel: more } = {}) {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {})
  try {
    const result = withEnvironment(env, () =>
      babel.transformSync(code, {
        filename,
        envName,
        configFile: false,
        babelrc: false,
        browserslistConfigFile: false,
        highlightCode: false,
        caller: { name: 'test', ...caller },
        parserOpts: { plugins: syntaxOf(filename) },
        ...more,
        plugins: [
          [macrosPlugin, { ...FROM_SOURCE, ...(options && { moddef: options }) }],
          ...(more?.plugins ?? []),
        ],
      }),
    )
    return { ...result, warnings: warn.mock.calls.map((call) => call.join(' ')) }
  } finally {
    warn.mockRestore()
  }
}

const compileFile = (file, settings) => transform(fs.readFileSync(file, 'utf8'), file, settings)

/** Writes `files` to a new project and returns the path of the first. */
const entryOf = (files) => path.join(createProject(files), Object.keys(files)[0])

/** Compiles the first of `files`. */
const compile = (files, settings) => compileFile(entryOf(files), settings)

/** The statements of compiled code, a line each, with single quotes and no semicolons. */
const linesOf = (code) =>
  code
    .split('\n')
    .filter(Boolean)
    .map((line) => line.replaceAll('"', "'").replace(/;$/, ''))

/** The lines that the first of `files` expands to. */
const expand = (files, settings) => linesOf(compile(files, settings).code)

/** The same, less the `export {}` that marks a file with no exports as an ES module. */
const expandUnmarked = (files, settings) => expand(files, settings).filter((line) => line !== 'export {}')

/** What the expansion of the first of `files` imports or re-exports from, in order. */
function specifiersOf(files, settings) {
  const { ast } = compile(files, { ...settings, babel: { ...settings?.babel, ast: true } })
  return [...new Set(ast.program.body.flatMap((node) => node.source?.value ?? []))]
}

module.exports = { compile, compileFile, entryOf, expand, expandUnmarked, linesOf, specifiersOf, transform }
