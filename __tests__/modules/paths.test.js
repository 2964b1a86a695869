const path = require('node:path')
const {
  A_AND_B,
  IMPORT,
  barrel,
  compileFile,
  createProject,
  declare,
  expand,
  expandUnmarked,
  expectError,
  linesOf,
  run,
  specifiersOf,
  transform,
} = require('../support')

const CRATE = {
  'src/index.js': declare(
    'pub mod shop, mod util, flat(pub) mod text, default(pub) mod Card, pub mod forms { pub mod input, pub use super::util::id }',
    'export const version = 1; const secret = 2',
  ),
  'src/util.js': 'export const id = 1, user = 2; export default 3',
  'src/text.js': 'export const trim = 1',
  'src/Card.js': 'export default 1',
  'src/user-card.js': 'export const card = 1',
  'src/logo.svg': '',
  'src/data.json': '{}',
  'src/forms/input.js': 'export const value = 1',
  'src/loose/thing.js': 'export const thing = 1',
  'src/shop/index.js': declare(
    'mod cart, pub mod price as cost',
    "export const tax = 1; export * as words from '../text.js'",
  ),
  'src/shop/price.js': 'export const net = 1',
  'src/shop/tax.js': 'export const rate = 1',
  'src/shop/cart/line.js': 'export const line = 1',
}
const at = (file, template, rest) => ({ [file]: '', ...CRATE, [file]: declare(template, rest) })
const inCart = (template, rest) => at('src/shop/cart.js', template, rest)

describe('a path goes straight to the file that it names', () => {
  test.each([
    ['crate::util::id', "export { id } from '../util'"],
    ['crate::version', "export { version } from '../index'"],
    ['crate::trim', "export { trim } from '../index'"],
    ['crate::text::trim', "export { trim } from '../text'"],
    ['crate::Card', "export { default as Card } from '../Card'"],
    ['crate::util::default', "export { default } from '../util'"],
    ['crate::util::default as three', "export { default as three } from '../util'"],
    ['crate::user-card::card', "export { card } from '../user-card'"],
    ['crate::loose::thing::*', "export * from '../loose/thing'"],
    ['crate::forms::id', "export { id } from '../util'"],
    ['crate::forms::input::value', "export { value } from '../forms/input'"],
    ['crate::forms', "export { forms } from '../index'"],
    ['super::price::net', "export { net } from './price'"],
    ['super::cost::net', "export { net } from './price'"],
    ['super::tax', "export { tax } from './index'"],
    ['super::tax::rate', "export { rate } from './tax'"],
    ['super::words::trim', "export { trim } from '../text.js'"],
    ['super::super::util::*', "export * from '../util'"],
    ['self::super::price::net', "export { net } from './price'"],
    ['self::line::line', "export { line } from './cart/line'"],
    ['"../util"::id', "export { id } from '../util'"],
    ['"../util.js"::id', "export { id } from '../util.js'"],
    ['".."::util::id', "export { id } from '../util'"],
    ['"../logo.svg"::ReactComponent', "export { ReactComponent } from '../logo.svg'"],
    ['"../text?worker"::default as Worker', "export { default as Worker } from '../text?worker'"],
    ['{ crate::util::{ id, user as who } }', "export { id, user as who } from '../util'"],
  ])('pub use %s', (tree, line) => {
    expect(expand(inCart(`pub use ${tree}`))).toEqual([line])
  })

  test.each([
    ['crate::util', 'util', '../util'],
    ['crate::util::{ self }', 'util', '../util'],
    ['crate::util::{ self as tools }', 'tools', '../util'],
    ['crate::user-card', 'userCard', '../user-card'],
    ['crate::shop', 'shop', './index'],
    ['super::cost', 'cost', './price'],
    ['super as parent', 'parent', './index'],
    ['"../logo.svg"', 'logo', '../logo.svg'],
    ['"node:path"', 'path', 'node:path'],
    ['"@scope/some-kit"', 'someKit', '@scope/some-kit'],
  ])('use %s is a namespace', (tree, name, specifier) => {
    expect(expandUnmarked(inCart(`use ${tree}`, name))).toEqual([
      `import * as ${name} from '${specifier}'`,
      name,
    ])
  })

  test.each([
    ['another use', 'use crate::util, pub use util::id', ''],
    ['a later use', 'pub use tools::id, use crate::util as tools', ''],
    ['a glob', 'use crate::forms::*, pub use input::value', ''],
    ['a use, as written', 'use crate::user-card, pub use user-card::card', ''],
    ['an import', 'pub use tools::id', "import * as tools from '../util'"],
  ])('a path starts at a name from %s', (_, template, rest) => {
    expect(expand(inCart(template, rest))).toContainEqual(
      expect.stringMatching(/^export \{ (id|value|card) \} from '\.\.\/(util|forms\/input|user-card)'$/),
    )
  })

  test('a binding comes before the name of another module', () => {
    expect(run(barrel('mod b as a, mod a as c, pub use a::y, pub use c::x')).names).toEqual(['x', 'y'])
  })

  test.each([
    ['src/shop/cart/line.js', 'super::super::price::net', ['../price']],
    ['src/loose/other.js', 'super::thing::thing', ['./thing']],
    ['src/loose/other.js', 'super::super::util::id', ['../util']],
    ['src/forms/input.js', 'super::id', ['../util']],
    ['src/forms/input.js', 'super::super::version', ['../index']],
    ['tests/util.test.js', 'crate::util::id', ['../src/util']],
  ])('in %s, %s', (file, tree, specifiers) => {
    const files = at(file, `use ${tree}`)
    expect(specifiersOf({ ...files, 'src/shop/cart.js': '' })).toEqual(specifiers)
  })

  test('`crate` follows the option `root`, and a root with no file', () => {
    const files = { 'lib/deep/z.js': declare('use crate::a::x'), 'lib/a.js': A_AND_B['a.js'] }
    expect(specifiersOf(files, { options: { root: 'lib' } })).toEqual(['../a'])
  })

  test('the host still picks among the variants of the root', () => {
    const variants = { 'index.ios.js': A_AND_B['a.js'], 'index.android.js': A_AND_B['a.js'] }
    expect(specifiersOf({ 'z.js': declare('use crate::x'), ...variants })).toEqual(['./index'])
  })

  test('a member is found in either Unicode form', () => {
    const name = 'é'.normalize('NFD')
    const files = barrel(`use self::a::${name}`, `export const result = ${name}`, {
      'a.js': `export const ${name} = 1`,
    })
    expect(run(files).result).toBe(1)
  })

  test('under a linked folder the specifiers stay short', () => {
    const root = createProject(inCart('pub use crate::shop::price::net, pub use crate::forms::id'))
    const link = path.join(createProject({ app: { link: root } }), 'app')
    expect(linesOf(compileFile(path.join(link, 'src/shop/cart.js')).code)).toEqual([
      "export { net } from './price'",
      "export { id } from '../util'",
    ])
  })
})

describe('a lone name', () => {
  test.each([
    ['pub(super) use helper', 'function helper() {}', ['export { helper }']],
    ['pub use helper as aid', 'const helper = 1', ['export { helper as aid }']],
    ['pub use self::helper', 'const helper = 1', ['export { helper }']],
    ['pub(crate) use helper', 'export const helper = 1', []],
    ['pub use x', "import { x } from './a'", ['export { x }']],
  ])('`%s` before "%s"', (template, rest, lines) => {
    expect(expand(barrel(template, rest))).toEqual([...lines, rest])
  })

  test.each([
    'export const result = aid(); function helper() { return 1 }',
    'const helper = () => 1; export const result = aid()',
  ])('is renamed in "%s"', (rest) => {
    expect(run(barrel('use helper as aid', rest)).result).toBe(1)
  })

  test('may be one that the const form lists', () => {
    const text = `${IMPORT}const { x: mine } = moddef\`flat mod a, pub use mine\``
    expect(run({ 'index.js': text, ...A_AND_B }).exports.mine).toBe('ax')
  })
})

describe('a wrong path', () => {
  test.each([
    ['use crate::‸utl::id', ['no `utl` in `crate`', 'did you mean `util`']],
    ['use crate::util::‸usr', ['no `usr` in `crate::util`', 'did you mean `user`']],
    ['use crate::util::{ id, ‸usr, ‸idd }', ['`user`', '`id`']],
    ['use crate::forms::‸inptu', ['did you mean `input`']],
    ['use ‸crat::util', ['did you mean `crate`']],
    ['use ‸react::useState', ['"react"']],
    ['use ‸line::line', ['`mod line`', '`self::line`']],
    ['use crate::‸secret', ['does not export it']],
    ['use crate::text::‸default', ['no `default`']],
    ['use crate::‸version::major', ['not a module']],
    ['use crate::util::id, use ‸id::x', ['not a module']],
    ['use crate::‸loose', ['no index file']],
    ['use crate::‸loose::*', ['no index file']],
    ['use super::super::‸super::x', ['too many']],
    ['use crate::‸super::x', ['can only start a path']],
    ['use super::‸crate::x', ['can only start a path']],
    ['use crate::{ ‸"util" }', ['can only start a path']],
    ['use ‸"../utl"::id', ['leads to no file', '`../util`']],
    ['use ‸""::id', ['empty']],
    ['use ‸"../data.json"::*', ['no script']],
    ['use ‸super', ['`as`']],
    ['use ‸*', ['needs a path']],
    ['use crate::util::id as ‸a-b', ['identifier']],
    ['use crate::util for ‸lazy', ['belongs to `mod`']],
    ['use crate::util for path = ‸"x"', ['belongs to `mod`']],
    ['use crate::util::id, use crate::text::trim as ‸id', ['`id` is given twice']],
    ['flat ‸use crate::util', ['`a::*`']],
    ['use a‸/b', ['in quotes']],
  ])('%s', (template, mentions) => {
    expectError(inCart(template), mentions)
  })

  test('leads to both a file and a folder', () => {
    expectError(barrel('use self::‸a::x', '', { ...A_AND_B, 'a/index.js': '' }), ['both a file and a folder'])
  })

  test('a missing module is reported once', () => {
    expect(expectError(barrel('mod ‸nope, use nope::x'), ['no module'])).not.toContain('there is no')
  })

  test('a long list of them is reported briefly', () => {
    const names = Array.from({ length: 300 }, (_, index) => `nope${index}::*`)
    expect(expectError(barrel(`use { ${names} }`)).length).toBeLessThan(50_000)
  })
})

describe('with no disk', () => {
  const expandUnnamed = (template, rest) => linesOf(transform(declare(template, rest), undefined).code)

  test.each([
    ['mod a, pub use a::x', ["export { x } from './a'"]],
    ['pub use "./a"::*', ["export * from './a'"]],
    ['pub use "kit"::tool', ["export { tool } from 'kit'"]],
  ])('`%s` is taken at its word', (template, lines) => {
    expect(expandUnnamed(template)).toEqual(lines)
  })

  test('inline modules and tiers expand', () => {
    expect(expandUnnamed('pub mod box { pub mod a }, prelude use one', 'const one = 1')).toEqual(
      expect.arrayContaining([
        "import * as a from './box/a'",
        'export { box, own, orphan, exposed, prelude, one }',
      ]),
    )
  })

  test.each(['use crate::a', 'use super::a', 'layer a', 'mod a, use a::b::c'])(
    '`%s` says that it needs one',
    (template) => {
      expect(() => expandUnnamed(template)).toThrow(/needs the disk/)
    },
  )
})
