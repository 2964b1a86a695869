const { IMPORT, expand, run } = require('../support')

const DECORATORS = { plugins: [['@babel/plugin-proposal-decorators', { version: '2023-11' }]] }
const LEGACY_DECORATORS = { plugins: [['@babel/plugin-proposal-decorators', { version: 'legacy' }]] }
const FLOW = { presets: ['@babel/preset-flow', '@babel/preset-react'] }

const KINDS = [
  { kind: 'JSX in .js', extension: 'js', code: 'const view = () => <p>{1}</p>' },
  { kind: 'TypeScript', extension: 'ts', code: 'enum E { A }; const cast = <number>E.A satisfies number' },
  { kind: 'TSX', extension: 'tsx', code: 'const view = <T,>(value: T) => <p>{value}</p>' },
  {
    kind: 'Flow',
    head: '// @flow\n',
    code: 'opaque type O = {| k: ?string |}; const view = (p: O) => <p />',
    babel: FLOW,
  },
  { kind: 'Flow with no pragma', code: 'const cast = (1: any)', babel: FLOW },
  { kind: 'decorators', code: 'const d = () => {}; export @d class K { @d accessor p }', babel: DECORATORS },
  {
    kind: 'legacy decorators',
    extension: 'ts',
    code: 'const d = () => {}; @d export class K {}',
    babel: LEGACY_DECORATORS,
  },
  { kind: 'import attributes', code: "import data from './data.json' with { type: 'json' }" },
  { kind: 'a shebang', head: '#!/usr/bin/env node\n' },
  { kind: 'a byte-order mark', head: '\ufeff' },
  { kind: 'CRLF', lineEnd: '\r\n' },
]

describe.each(KINDS)('$kind', ({ extension = 'js', head = '', code = '', lineEnd = '\n', babel }) => {
  const write = (text) => `${head}${text}\n${code}\n`.replaceAll('\n', lineEnd)

  test('works as the declaring file, as a child that declares, and as a module whose members are read', () => {
    const files = {
      [`index.${extension}`]: write(
        `${IMPORT}moddef\`\n  // Note.\n  flat mod a\n\`;\nexport const result = x;`,
      ),
      [`a.${extension}`]: write(`${IMPORT}moddef\`\n  // Note.\n  flat(pub) mod b\n\`;`),
      [`b.${extension}`]: write("export const x = 'found';"),
      'data.json': '{}',
    }
    expect(run(files, { babel }).result).toBe('found')
  })
})

test.each([
  ['a.ts', 'export class K { constructor(@inject() private p: P) {} }'],
  ['a.ts', 'export declare const d: 1; export abstract class K { abstract m(): void }'],
  ['a.ts', "import fs = require('fs'); declare module 'm' { export const inner: 1 }"],
  ['a.js', "import data from './data.json' assert { type: 'json' }"],
  ['a.js', "export v from 'p'"],
  ['a.mjs', 'await using handle = open(import.meta.url)'],
])('the members of %s are read past: %s', (file, code) => {
  const files = { 'index.js': `${IMPORT}moddef\`flat mod a\`;\nx`, [file]: `${code}\nexport const x = 1` }
  expect(expand(files)[0]).toMatch(/^import \{ x \}/)
})

test.each([
  ['a.js', "exports.x = 'found'"],
  ['a.cjs', "#!/usr/bin/env node\nconst x = 'found'\r\nmodule.exports = { x }"],
  ['a.js', "\ufeffexports.x = 'found'"],
])('a CommonJS child works: %s, %j', (file, code) => {
  const files = {
    'index.js': `${IMPORT}moddef\`pub flat(pub) mod a\`\nexport const result = [x, a.x]`,
    [file]: code,
  }
  expect(run(files, { babel: { sourceType: 'unambiguous' } })).toMatchObject({
    exports: { x: 'found' },
    result: ['found', 'found'],
  })
})

test('a Flow type is bound as a type', () => {
  const files = {
    'index.js': `// @flow\n${IMPORT}moddef\`flat mod a\`\nexport const result: T = (x: O)`,
    'a.js': "// @flow\nexport type T = string; export opaque type O = string; export const x = 'found'",
  }
  expect(run(files, { babel: FLOW }).result).toBe('found')
  expect(expand(files, { babel: { parserOpts: { plugins: ['flow'] } } }).join('\n')).toMatch(
    /import .*\btype\b.*\bT\b/,
  )
})
