const { barrel, declare, empty, expectError, run, specifiersOf } = require('../support')

const SOURCE = { options: { extension: 'source' } }
const found = (file, template, names) => specifiersOf({ [file]: declare(template), ...empty(names) }, SOURCE)

test.each([
  ['index.js', 'mod a', 'a.js', './a.js'],
  ['index.js', 'mod a', 'a/index.tsx', './a/index.tsx'],
  ['index.js', 'mod a', 'a.js a/child.js', './a.js'],
  ['index.js', 'mod a', 'a.js index/a.js', './a.js'],
  ['index.web.js', 'mod a', 'a.js', './a.js'],
  ['x.js', 'mod a', 'x/a.js a.js', './x/a.js'],
  ['x.js', 'mod a', 'x/a/index.js a.js', './x/a/index.js'],
  ['x.js', 'mod a', 'x/other.js a.js', './a.js'],
  ['x.js', 'mod x', 'x/x.js', './x/x.js'],
  ['x.ios.js', 'mod a', 'x/a.js a.js', './x/a.js'],
  ['user.service.ts', 'mod a', 'user.service/a.js a.js', './user.service/a.js'],
  ['index.js', 'mod a', 'a.js a.d.ts', './a.js'],
  ['index.js', 'mod a', 'a.js a.css a.test.js', './a.js'],
  ['index.js', 'mod a.js', 'a.js a.ts', './a.js'],
  ['index.js', 'mod logo.svg', 'logo.svg', './logo.svg'],
  ['index.js', 'mod chart.js', 'chart.js/index.js', './chart.js/index.js'],
  ['index.js', 'mod "./a"', 'a.js', './a.js'],
  ['index.js', 'mod "forms/input"', 'forms/input/index.js', './forms/input/index.js'],
  ['index.js', 'mod "forms/"', 'forms/index.js', './forms/index.js'],
  ['lib/index.js', 'mod "../a"', 'a.js', '../a.js'],
  ['index.js', 'mod ".hidden"', '.hidden.js', './.hidden.js'],
  ['index.js', 'mod a for path = "impl/unix.js"', 'a.js impl/unix.js', './impl/unix.js'],
  ['index.js', String.raw`mod a for path = ".\impl\unix.js"`, 'impl/unix.js', './impl/unix.js'],
  ['x.js', 'mod a for path = "b.js"', 'x/b.js b.js', './b.js'],
  ['lib/index.js', 'mod a for path = "../b.js"', 'b.js', '../b.js'],
  ['index.js', 'mod caf\u00e9', 'cafe\u0301.js', './cafe\u0301.js'],
  ['index.js', 'mod cafe\u0301', 'caf\u00e9.js', './caf\u00e9.js'],
  ['index.js', 'mod "caf\u00e9/a"', 'cafe\u0301/a.js', './cafe\u0301/a.js'],
  ['index.js', 'mod { __proto__ }', '__proto__.js', './__proto__.js'],
])('in %s, `%s` among %s is %s', (file, template, names, specifier) => {
  expect(found(file, template, names)).toEqual([specifier])
})

const PREFERENCE = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs', 'json']
test.each(PREFERENCE)('a.%s is preferred to the extensions after it', (extension) => {
  const names = PREFERENCE.slice(PREFERENCE.indexOf(extension)).map((each) => `a.${each}`)
  expect(found('index.js', 'mod a', names.join(' '))).toEqual([`./a.${extension}`])
})

test.each([
  ['mod ‸analysys', 'analysis.js', ['analysys', 'analysis']],
  ['mod ‸a', 'a/child.js', ['index']],
  ['mod ‸logo', 'logo.svg', ['logo.svg']],
  ['mod ‸toString', 'a.js', ['toString']],
  ['mod ‸""', 'a.js', []],
  ['mod ‸"a.js/b"', 'a.js', ['a.js/b']],
  ['mod ‸"forms/inptu"', 'forms/input.js', ['input']],
  ['mod ‸button', 'Button.js', ['Button', /case/]],
  ['mod ‸button', 'Button/index.js', ['Button', /case/]],
  ['mod ‸"forms/input"', 'Forms/input.js', ['Forms', /case/]],
  ['mod a for path = "B.js"', 'b.js', ['b.js', /case/]],
  ['mod a for path = "gone.js"', 'a.js', ['gone.js']],
  ['mod ‸a', 'a.js a/index.ts', ['a.js', 'a/index.ts']],
  ['mod ‸index', 'a.js', [/itself/]],
  ['mod ‸"."', 'a.js', [/itself/]],
  ['mod a for path = "index.js"', 'a.js', [/itself/]],
  ['mod a, pub mod ‸a', 'a.js', [/twice|already/]],
  ['mod a for cfg(true), mod ‸a for cfg(not(false))', 'a.js', [/twice|already/]],
  ['mod caf\u00e9, mod ‸cafe\u0301', 'caf\u00e9.js', [/twice|already/]],
  ['mod a, mod b as ‸a', 'a.js b.js', ['both named']],
  ['pub mod { a-b, ‸aB }', 'a-b.js aB.js', ['aB']],
  ['pub mod ‸default', 'default.js', ['as']],
  ['flat mod ‸logo.svg', 'logo.svg', ['flat', 'logo.svg']],
  ['flat(pub) mod ‸data', 'data.json', ['flat', 'data']],
])('refuses `%s` among %s', (template, names, mentions) => {
  expectError(barrel(template, '', empty(names)), mentions)
})

test.each([
  ['user-card', 'user-card.js', 'userCard'],
  ['test.file-1', 'test.file-1.js', 'testFile1'],
  ['404', '404.js', '_404'],
  ['2fa-code', '2fa-code.js', '_2faCode'],
  ['snake_case', 'snake_case.js', 'snake_case'],
  ['User-Card', 'User-Card.js', 'UserCard'],
  ['über-größe', 'über-größe.js', 'überGröße'],
  ['logo.svg', 'logo.svg', 'logo'],
  ['icon.dark.svg', 'icon.dark.svg', 'iconDark'],
  ['a.js', 'a.js', 'a'],
  ['chart.js', 'chart.js.ts', 'chartJs'],
  ['user.service', 'user.service.ts', 'userService'],
  ['"forms/text-input"', 'forms/text-input.js', 'textInput'],
  ['"[id]"', '[id].js', 'id'],
  ['class', 'class.js', 'class'],
  ['await', 'await.js', 'await'],
  ['eval', 'eval.js', 'eval'],
  ['a as other', 'a.js', 'other'],
  ['a as class', 'a.js', 'class'],
  ['default as fallback', 'default.js', 'fallback'],
  ['sys for path = "unix.js"', 'unix.js', 'sys'],
])('`pub mod %s`, the file %s, is exported as %s', (entry, file, binding) => {
  expect(run(barrel(`pub mod ${entry}`, '', empty(file)))).toMatchObject({ names: [binding], loaded: [file] })
})

describe('symbolic links', () => {
  test('a linked file or folder is a module, under the name of the link', () => {
    const files = { ...empty('real/index.js real/x.js'), a: { link: 'real' }, 'b.js': { link: 'real/x.js' } }
    expect(specifiersOf(barrel('mod { a, b }', '', files))).toEqual(['./a', './b'])
  })

  test('a declaring file works through a linked folder', () => {
    const files = {
      'deep/real/index.js': declare('flat mod a', 'export const x2 = x'),
      'deep/real/a.js': "export * from '../shared'",
      'deep/shared.js': 'export const x = 1',
      linked: { link: 'deep/real' },
    }
    expect(run(barrel('flat mod linked', 'export const result = x2', files)).result).toBe(1)
    expect(run(barrel('flat mod "linked/a"', 'export const result = x', files)).result).toBe(1)
  })

  test('broken and looping links are passed over', () => {
    const files = { 'a.js': '', 'broken.js': { link: 'nowhere' }, loop: { link: 'loop' } }
    expect(specifiersOf(barrel('mod *', '', files))).toEqual(['./a'])
    expectError(barrel('mod ‸broken', '', files), ['broken'])
  })
})
