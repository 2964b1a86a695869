const js = require('@eslint/js')
const globals = require('globals')
const typescript = require('typescript-eslint')

// Data flows one way: a folder of src/ may import the folders before it in this list.
const LAYERS = ['support', 'diagnostics', 'syntax', 'expand', 'resolve', 'emit', 'crate', 'hosts', 'cli']

const layering = LAYERS.map((layer, index) => {
  const forbidden = ['index', ...LAYERS.slice(index + 1)].join('|')
  const regex = `^(\\.\\.\\x2f)+(${forbidden})\\b|^[.\\x2f]*\\.\\.\\x2f?$`
  const message = `src/${layer} may import only the folders before it in: ${LAYERS.join(', ')}.`
  const selector = `:matches(ImportExpression, CallExpression[callee.name="require"]) > Literal[value=/${regex}/]`
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': ['error', { selector, message }],
    },
  }
})

module.exports = [
  { ignores: ['**/dist/', '**/build/', '**/coverage/', '**/moddef-env.d.ts', '**/*.moddef.d.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['__tests__/**', '**/*.test.*'], languageOptions: { globals: globals.jest } },
  {
    // This parser reads JSX and TypeScript, and counts `<Name />` as a use of the name.
    files: ['{examples,__tests__/e2e/fixtures}/**/*.{js,jsx,ts,tsx}'],
    languageOptions: { parser: typescript.parser, globals: globals.browser },
  },
  {
    // The type checker judges these names, and knows the ones that the macro declares.
    files: ['examples/**/*.{ts,tsx}'],
    rules: { 'no-undef': 'off', 'no-unused-vars': 'off' },
  },
  ...typescript.config({
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strict],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  }),
  ...layering,
  {
    files: ['src/*/**/*.ts'],
    ignores: LAYERS.map((layer) => `src/${layer}/**`),
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Program', message: 'Give this folder its place in LAYERS, in eslint.config.js.' },
      ],
    },
  },
]
