const fs = require('node:fs')
const path = require('node:path')
const ts = require('typescript')
const { contextFor } = require('../../../src/cli/build-flags')
const { openProject } = require('../../../src/project/project')
const { describeProject, typingsOf } = require('../../../src/features/types/typings')
const { IMPORT, createProject, declare, expand } = require('../../support')

const ENVIRONMENT = 'src/moddef-env.ts'
const OPTIONS = {
  strict: true,
  noEmit: true,
  module: 'esnext',
  lib: ['es5'],
  types: [],
  skipDefaultLibCheck: true,
}

const kind = (value) => `export const kind = '${value}'`
const tsconfig = (fields) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions: OPTIONS, ...fields }) })

/** What `moddef types` would write for the package in `folder`, by relative path. */
function typingsIn(folder, env = {}) {
  const { files, diagnostics } = typingsOf(
    describeProject(openProject(contextFor({ cwd: folder, env }, {}), '.')),
  )
  expect(diagnostics.map(({ message }) => message)).toEqual([])
  return Object.fromEntries(
    [...files].flatMap(([file, text]) => (text ? [[path.relative(folder, file), text]] : [])),
  )
}

/** Writes the typings of a project and gives it to TypeScript. */
function check(files) {
  const root = createProject({ ...tsconfig(), ...files })
  for (const [name, text] of Object.entries(typingsIn(root))) fs.writeFileSync(path.join(root, name), text)
  const config = JSON.parse(fs.readFileSync(path.join(root, 'tsconfig.json'), 'utf8'))
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const exportsOf = (name) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path.join(root, name))))
  const exported = exportsOf('src/index.ts')
  return {
    errors: ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText),
    files: program
      .getSourceFiles()
      .flatMap(({ fileName }) => (fileName.startsWith(root) ? path.relative(root, fileName) : []))
      .sort(),
    names: exported.map(({ name }) => name).sort(),
    typeOf(dotted) {
      const [first, ...rest] = dotted.split('.')
      const start = exported.find(({ name }) => name === first)
      const symbol = rest.reduce((each, name) => checker.getTypeOfSymbol(each).getProperty(name), start)
      return checker.typeToString(checker.getTypeOfSymbol(symbol))
    },
    docOf: (wanted) =>
      ts.displayPartsToString(
        checker
          .getAliasedSymbol(exported.find(({ name }) => name === wanted))
          .getDocumentationComment(checker),
      ),
  }
}

describe('the output', () => {
  const files = {
    'package.json': JSON.stringify({
      babelMacros: { moddef: { features: { default: ['a'], a: [], b: [] } } },
    }),
    'src/index.ts': declare(
      `pub mod { a for cfg(feature = "a"), b for cfg(feature = "b"), c for cfg(windows), d for cfg(test) },
       flat mod e for cfg(debug_assertions), pub mod *`,
      "export * from './index.moddef'\nexport const used = kind",
    ),
    ...Object.fromEntries([...'abcdeZé'].map((name) => [`src/${name}.ts`, kind(name)])),
  }

  test.each([
    { NODE_ENV: 'test' },
    { NODE_ENV: 'production', BABEL_ENV: 'production' },
    { MODDEF_FEATURES: 'b', MODDEF_NO_DEFAULT_FEATURES: '1' },
    { MODDEF_CFG: 'target_os="windows"' },
  ])('is the same under %j', (env) => {
    const root = createProject(files)
    expect(typingsIn(root, env)).toEqual(typingsIn(root))
  })

  test('is the same in another folder, with CRLF, and whichever file was made first', () => {
    const moved = Object.entries(files)
      .map(([name, text]) => [`it's [a] földer/${name}`, text.replaceAll('\n', '\r\n')])
      .reverse()
    const expected = typingsIn(createProject(files))
    expect(Object.keys(expected)).toEqual(['src/moddef-env.d.ts', 'src/index.moddef.ts'])
    expect(typingsIn(path.join(createProject(Object.fromEntries(moved)), "it's [a] földer"))).toEqual(
      expected,
    )
  })
})

describe('of alternatives, the first declared that can be on outside tests gives the type', () => {
  const modules = { 'src/a.ts': kind('a'), 'src/b.ts': kind('b'), 'src/io.ts': kind('io') }

  test.each([
    ['pub mod { a as io for cfg(windows), b as io for cfg(unix) }', 'io.kind', 'a'],
    ['pub mod { b as io for cfg(unix), a as io for cfg(windows) }', 'io.kind', 'b'],
    ['pub mod { a as io for cfg(test), b as io for cfg(not(test)) }', 'io.kind', 'b'],
    ['pub mod { a as io for cfg(all(unix, env = "test")), b as io for cfg(windows) }', 'io.kind', 'b'],
    ['pub mod { a as io for cfg(any(test, unix)), b as io for cfg(windows) }', 'io.kind', 'a'],
    ['pub mod { a as io for cfg(all(test, unix)), b as io for cfg(all(test, windows)) }', 'io.kind', 'a'],
    ['pub mod { a as io for cfg(all(unix, not(unix))), b as io for cfg(test) }', 'io.kind', 'b'],
    ['pub mod { missing as io for cfg(windows), b as io for cfg(unix) }', 'io.kind', 'b'],
    ['pub mod a as io for cfg(test)`; moddef`pub mod b as io for cfg(not(test))', 'io.kind', 'b'],
    ['pub mod io for cfg_attr(test, path = "a.ts")', 'io.kind', 'io'],
    ['pub mod io for cfg_attr(windows, path = "a.ts")', 'io.kind', 'a'],
    ['flat(pub) mod { a for cfg(test), b for cfg(not(test)) }', 'kind', 'b'],
  ])('%s', (template, name, winner) => {
    const { errors, typeOf } = check({ 'src/index.ts': declare(template), ...modules })
    expect(errors).toEqual([])
    expect(typeOf(name)).toBe(`"${winner}"`)
  })
})

describe('the program', () => {
  const ILL_TYPED = 'export const wrong: number = describe'

  test('leaves out what tsconfig excludes', () => {
    const { errors, files, names } = check({
      ...tsconfig({ exclude: ['**/*.test.ts', 'src/testing'] }),
      'src/index.ts': declare('pub mod { a, testing for cfg(test) }, flat(pub) mod a.test for cfg(test)'),
      'src/a.ts': kind('a'),
      'src/a.test.ts': ILL_TYPED,
      'src/testing/index.ts': declare('pub mod fake'),
      'src/testing/fake.ts': ILL_TYPED,
    })
    expect({ errors, files, names }).toEqual({
      errors: [],
      files: ['src/a.ts', 'src/index.ts', ENVIRONMENT],
      names: ['a'],
    })
  })

  test('leaves out private modules that the barrel never names', () => {
    const { errors, files } = check({
      ...tsconfig({ files: ['src/index.ts', ENVIRONMENT] }),
      'src/index.ts': declare(
        'mod named,\n/// Has a comment.\nmod unnamed, flat mod unused, mod nested',
        'named.kind',
      ),
      'src/named.ts': kind('named'),
      'src/unnamed.ts': ILL_TYPED,
      'src/unused.ts': ILL_TYPED,
      'src/nested/index.ts': declare('pub mod inner'),
      'src/nested/inner.ts': ILL_TYPED,
    })
    expect({ errors, files }).toEqual({ errors: [], files: ['src/index.ts', ENVIRONMENT, 'src/named.ts'] })
  })
})

test('a member that is only a type names the type where a global names the value', () => {
  const { errors, typeOf } = check({
    'src/index.ts': declare('flat mod a', 'export const day: Date = "day"\nexport const now = Date.now()'),
    'src/a.ts': "export type Date = 'day'",
  })
  expect([errors, typeOf('day'), typeOf('now')]).toEqual([[], '"day"', 'number'])
})

describe('text stays text', () => {
  test('in a doc comment and a reason', () => {
    const text = '*/ export const injected = 1 /*'
    const { errors, names, docOf } = check({
      'src/index.ts': declare(
        `/// ${text}\n/// Second line.\npub mod a, default(pub) mod b for deprecated = "${text}\u2028${text}"`,
      ),
      'src/a.ts': kind('a'),
      'src/b.ts': 'export default 1',
    })
    expect({ errors, names }).toEqual({ errors: [], names: ['a', 'b'] })
    expect(docOf('a')).toBe('*\\/ export const injected = 1 /*\nSecond line.')
  })

  test.each(["it's", 'say "a"', 'two words', '${a}', 'größe 日本', '100%', '[id]', 'line\u2028break', '+'])(
    'in the file name %j',
    (name) => {
      const { errors, typeOf } = check({
        'src/index.ts': declare('flat(pub) mod *'),
        [`src/a${name}/index.ts`]: declare('flat mod *', 'export const found = kind'),
        [`src/a${name}/${name}.ts`]: kind('odd'),
      })
      expect([errors, typeOf('found')]).toEqual([[], '"odd"'])
    },
  )
})

describe('the macro', () => {
  const expandWith = (specifier) =>
    expand({ 'index.ts': `${IMPORT}export * from '${specifier}'\nmoddef\`flat(pub) mod a\``, 'a.ts': '' })

  test.each(['./index.moddef', './index.moddef.js'])('strips the sidecar line for %s', (specifier) => {
    expect(expandWith(specifier)).toEqual(["export * from './a'"])
  })

  test.each(['./moddef', 'package.moddef'])('keeps a star from %s', (specifier) => {
    expect(expandWith(specifier)).toEqual([`export * from '${specifier}'`, "export * from './a'"])
  })
})
