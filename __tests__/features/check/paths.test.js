const { createProject, declare, empty } = require('../../support/project')
const { LIBRARY, withPrelude } = require('./library')
const { diagnosticsIn, expectVerdicts } = require('./verdicts')

test.each([
  'use crate::lib::{ open::free, spare, forms::input::caret, tools::{ wide, plain } }',
  'use crate::lib::‸secret::key',
  'use crate::lib::‸secret::*',
  'use crate::lib::‸secret',
  'use crate::lib::‸secret::room::chair',
  'use super::lib::‸inner::hidden',
  'use ‸"./lib/secret"::key',
  'use ‸"./lib/secret.js"::*',
  'use crate::lib::door::{ key, room::chair }',
  'use crate::lib::door::‸safe',
  'use crate::lib::‸closed::free',
  'use crate::lib::ajar::{ free, within }',
  'use crate::lib::forms::{ ‸draft, ‸sketch, ‸rules::email }',
  'use crate::lib::tools::{ ‸helper, ‸byHand }',
  'mod mine { pub use crate::lib::‸secret::key }',
  'own use crate::lib::‸secret::key',
  'use crate::lib, use lib::‸secret::key',
  'use crate::lib::‸secret::{ key, room }',
])('from outside: %s', (template) => expectVerdicts({ ...LIBRARY, 'src/app.js': declare(template) }))

test.each([
  "import { ‸helper, ‸byHand, wide, plain } from './lib/tools'",
  "import * as tools from './lib/tools'; tools.‸helper; tools.‸byHand; tools.wide",
  "import { forms, ‸closed, ajar } from './lib'; forms.input.caret; forms.‸sketch; forms.‸rules; forms.‸draft; ajar.free",
  "import './lib/forms/input'; import ‸'./lib/forms/draft'; import ‸'./lib/forms/rules/email'",
  "import ‸'./lib/closed/within'",
  declare('use crate::lib::tools::*', 'wide(); plain(); ‸helper(); ‸byHand()'),
  declare('use crate::lib::forms::*', 'input.caret; ‸sketch'),
  declare('use crate::lib::forms', 'forms.‸sketch'),
])('from outside: %s', (text) => expectVerdicts({ ...LIBRARY, 'src/app.js': text }))

test.each([
  'use super::{ secret::key, closed::free, tools::{ helper, byHand }, forms::{ sketch, rules::email } }',
  'use super::forms::‸draft::sketch',
  'use super::secret::‸safe',
])('from inside: %s', (template) =>
  expectVerdicts({ ...LIBRARY, 'src/lib/open.js': declare(template, 'export const free = 1') }),
)

test('the file around an inline module does not see into it', () =>
  expectVerdicts({ 'src/index.js': declare('mod a { mod b }, use a::‸b'), 'src/a/b.js': '' }))

test("a file that nothing declares is a child of its folder's inline module", () =>
  expectVerdicts({
    ...LIBRARY,
    'src/lib/forms/draft.test.js': "import './draft'",
    'src/lib/closed/loose.js': '',
    'src/app.js': "import ‸'./lib/closed/loose'",
  }))

test('the prelude tag does not own a folder of its name', () =>
  expectVerdicts({
    'src/lib/index.js': withPrelude('mod use a'),
    ...empty('src/lib/a.js src/lib/prelude/loose.js'),
    'src/app.js': "import './lib/prelude/loose'",
  }))

test('`use` makes no file private', () =>
  expectVerdicts({
    'src/lib/index.js': declare('use self::a::x, use "./b"::*'),
    'src/lib/a.js': 'export const x = 1',
    'src/lib/b.js': '',
    'src/app.js': "import './lib/a'; import './lib/b'",
  }))

test('a private `use` is not exported', () =>
  expectVerdicts({
    'src/lib/index.js': declare('use self::a::x, use self::b::*'),
    'src/lib/a.js': 'export const x = 1',
    'src/lib/b.js': 'export const y = 1',
    'src/app.js': "import { ‸x, ‸y } from './lib'",
  }))

test.each([
  'pub use a::*, pub use b::*',
  'flat(pub) mod c, pub use b::*',
  'pub mod bag { pub use super::a::*, pub use super::b::* }',
  'flat(pub) mod bag { pub use super::a::*, pub use super::b::* }',
  'prelude use a::*, prelude use b::*',
  'own use a::*, prelude use b::*',
])('a clash of globs is reported once: %s', async (template) => {
  const found = await diagnosticsIn(
    createProject({
      'src/index.js': declare('flat(pub) mod lib'),
      'src/lib/index.js': declare(`mod { a, b }, ${template}`),
      ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`src/lib/${name}.js`, 'export const x = 1'])),
    }),
  )
  expect(found).toMatchObject([{ code: 'ambiguous-export', file: 'src/lib/index.js' }])
})

test('layers and preludes are fine', () =>
  expectVerdicts({
    'src/index.js': declare(
      'layer middle, pub mod kit, layer use kit::extra',
      'shown; own.lifted; prelude.common',
    ),
    'src/middle/index.js': declare(
      'layer low, orphan use lifted, prelude mod tools, flat(exposed) mod bits, default(own) mod Knob',
      'const lifted = lent',
    ),
    'src/middle/low.js': declare(
      'own use kept, orphan use lent, exposed use shown, prelude use common',
      'const kept = 1, lent = 2, shown = 3\nexport const common = 4',
    ),
    'src/middle/tools.js': 'export const saw = 1',
    'src/middle/bits.js': 'export const bit = 1',
    'src/middle/Knob.js': 'export default 1',
    'src/kit/index.js': withPrelude('pub mod pub use foo; mod pub use bar; pub(crate) use crate::kit::baz'),
    'src/kit/extra.js': declare('exposed use more', 'const more = 1'),
    ...Object.fromEntries(
      ['foo', 'bar', 'baz'].map((name) => [`src/kit/${name}.js`, `export let ${name}Name`]),
    ),
    'test/app.js': `import { shown, common, tools, bit, more, exposed, middle, kit } from '../src'
      exposed.bit; tools.saw; middle.Knob; middle.low.own.kept; kit.prelude.barName; kit.prelude.bazName`,
    'src/guest.js': declare(
      'use crate::kit::prelude::*, use crate::middle::{ exposed::*, own::Knob }',
      'fooName; barName; bazName; bit; shown; tools.saw',
    ),
  }))

test.each([
  ['flat mod a', '`flat(pub(crate))`'],
  ['mod a, use a::x', '`pub(crate)`'],
])('the help for %s suggests %s', async (template, help) => {
  const [found] = await expectVerdicts({
    'src/lib/index.js': declare(template),
    'src/lib/a.js': 'export const x = 1',
    'src/app.js': "import { ‸x } from './lib'",
  })
  expect(found.message).toContain(help)
})
