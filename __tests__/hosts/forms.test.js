const { A_AND_B, IMPORT, expand, expectError, run } = require('../support')

const file = (text, name = 'index.js') => ({ [name]: IMPORT + text, ...A_AND_B })
const whole = (text) => ({ 'index.js': text, ...A_AND_B })

describe('the statement form', () => {
  test('may stand many times, and the templates share one scope', () => {
    const files = file('export const result = [a.x, y];\nmoddef`mod a`;\nmoddef`flat(pub) mod b`')
    expect(run(files)).toMatchObject({
      result: ['ax', 'by'],
      names: ['result', 'y'],
      loaded: ['a.js', 'b.js'],
    })
  })

  test('a name may not be declared in two templates', () => {
    expectError(file('moddef`mod a`;\nmoddef`mod ‸a`'), [/twice|already/])
  })

  test.each([
    "import mods from 'moddef.macro'; mods`flat(pub) mod a`",
    "import { default as mods } from 'moddef.macro'; mods`flat(pub) mod a`",
    "moddef`flat(pub) mod a`; import moddef from 'moddef.macro'",
    "import moddef, { cfg } from 'moddef.macro'; moddef`flat(pub) mod a`",
    "import one from 'moddef.macro'; import two from 'moddef.macro'; one`flat(pub) mod a`; two``",
    "import one, { default as two } from 'moddef.macro'; one`flat(pub) mod a`; two``",
  ])('%s', (text) => {
    expect(expand(whole(text))).toEqual(["export * from './a'"])
  })

  test('a local of the same name is not the macro', () => {
    expect(expand(file('export const f = moddef => moddef`mod a`'))).toEqual([
      'export const f = moddef => moddef`mod a`',
    ])
  })
})

describe('the const form', () => {
  test.each([
    ['{ a, y: renamed }', 'mod a, flat mod b', '[a.x, renamed]', ['ax', 'by']],
    ['{ a: first, a: second }', 'default mod a', '[first, second]', ['ad', 'ad']],
    ['{ a: first, a: second }', 'pub mod a', '[first.x, second.x]', ['ax', 'ax']],
    ['{ x: y, y: x }', 'flat mod { a, b }', '[x, y]', ['by', 'ax']],
    ['{ a: b }', 'pub mod { a, b }', 'b.x', 'ax'],
    ["{ 'x': quoted }", 'flat mod a', 'quoted', 'ax'],
    ['{ class: k }', 'mod a as class', 'k.x', 'ax'],
    ['{ x }', 'flat mod { a, b }', '[x, y]', ['ax', 'by']],
    ['{}', 'flat mod a', 'x', 'ax'],
    ['{ a }', 'mod a for lazy', 'typeof a', 'function'],
    ['{ a }', 'mod a for cfg(test)', '[a]', [undefined]],
    ['{ x, maybe }', 'flat mod { a, gone for cfg(test) }', '[x, maybe]', ['ax', undefined]],
    ['{ maybe }', 'flat mod * for cfg(test)', '[maybe]', [undefined]],
    ['{ a }', 'mod * for cfg(test)', '[a]', [undefined]],
  ])('const %s = `%s` makes %s %j', (pattern, template, expression, result) => {
    const files = file(`const ${pattern} = moddef\`${template}\`\nexport const result = ${expression}`)
    expect(run(files).result).toEqual(result)
  })

  test('is live, and allows a hand-written export', () => {
    const files = file('const { n, bump } = moddef`flat mod c`\nexport { n, bump }')
    const { exports } = run({ ...files, 'c.js': 'export let n = 0; export const bump = () => n++' })
    exports.bump()
    expect(exports.n).toBe(1)
  })

  test('takes type arguments and an annotation', () => {
    const files = file('const { x }: Scope = moddef<Scope>`flat mod a`\nexport const result = x', 'index.ts')
    expect(run(files).result).toBe('ax')
  })

  test('loads a module whose listed name TypeScript drops as unused', () => {
    expect(run(file('const { a, y } = moddef`mod a, flat mod b`', 'index.ts')).loaded).toEqual([
      'a.js',
      'b.js',
    ])
  })

  test.each([
    ['const { ‸xx } = moddef`flat mod a`', ['xx', /\bx\b/]],
    ['const { ‸x } = moddef`mod a`', ['x']],
    ['const { ‸nope } = moddef`mod a, mod b for cfg(test)`', ['nope']],
    ['const { a } = moddef`mod a`; ‸a = 1', [/assign/]],
    ['const { a, ‸...rest } = moddef`mod a`', []],
    ['const { a = 1 } = moddef`mod a`', []],
    ['const { a: { x } } = moddef`mod a`', []],
    ['const { [a]: x } = moddef`mod a`', []],
  ])('refuses %s', (text, mentions) => {
    expectError(file(text), mentions)
  })
})

describe('any other use shows the right form', () => {
  test.each([
    'function f() { ‸moddef`mod a` }',
    'if (on) ‸moddef`mod a`',
    '{ const { a } = ‸moddef`mod a` }',
    '‸moddef("mod a")',
    'f(‸moddef)',
    '‸moddef.mod`a`',
    'export { ‸moddef }',
    'export default ‸moddef`mod a`',
    'export const { a } = moddef`mod a`',
    'const all = moddef`mod a`',
    'const [a] = moddef`mod a`',
    'let { a } = moddef`mod a`',
    'const { a } = (effect(), moddef`mod a`)',
    'const { a } = moddef`mod a`, other = 1',
    'moddef`mod a`\n`mod b`',
    'moddef`mod ${name}`',
  ])('%s', (text) => {
    expectError(file(text), [/moddef`/])
  })

  test.each([
    "const moddef = require('moddef.macro'); moddef`mod a`",
    "const { cfg } = require('moddef.macro'); cfg`test`",
  ])('%s', (text) => {
    expectError(whole(text), [/import .*from/])
  })

  test('an import that the package does not have', () => {
    expectError(whole("import { cgf } from 'moddef.macro'; cgf`test`"), ['cgf', 'cfg'])
  })
})

describe('the cfg tag', () => {
  const withCfg = (text) => whole(`import moddef, { cfg as when } from 'moddef.macro'\n${text}`)

  test('is a boolean anywhere in a file', () => {
    const text =
      'moddef`default mod a`\nconst f = (p = when`test`) => [p, `${when`not(test)`}`, a]\nexport const result = f()'
    expect(run(withCfg(text)).result).toEqual([false, 'true', 'ad'])
  })

  test('works from an import of its own', () => {
    const files = file(
      "import { cfg } from 'moddef.macro'\nmoddef`default mod a`\nexport const result = [a, cfg`true`]",
    )
    expect(run(files).result).toEqual(['ad', true])
  })

  test.each([
    'when`‸`',
    'when`test ‸unix`',
    'when`test, unix`',
    'when`${name}`',
    '‸when("test")',
    'f(‸when)',
  ])('refuses %s', (text) => {
    expectError(withCfg(text))
  })
})
