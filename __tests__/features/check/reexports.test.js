const { declare } = require('../../support/project')
const { LIBRARY } = require('./library')
const { expectVerdicts } = require('./verdicts')

describe('a restricted name stays restricted', () => {
  const relayed = (template, text) => ({
    'src/index.js': declare('pub mod lib'),
    'src/lib/index.js': declare(`pub mod tools, ${template}`),
    'src/lib/tools.js': LIBRARY['src/lib/tools.js'],
    'src/app.js': text,
  })

  test.each([
    'pub use tools::{ helper, byHand, wide }',
    'pub use tools::*',
    'pub use "./tools"::*',
    'exposed use tools::{ helper, byHand, wide }',
    'flat(pub) mod bag { pub use super::tools::* }',
    'mod bag { pub use super::tools::{ helper, byHand, wide } } pub use bag::{ helper, byHand, wide }',
  ])('through %s', (template) =>
    expectVerdicts(relayed(template, "import { ‸helper, ‸byHand, wide } from './lib'")),
  )

  test('under another name', () =>
    expectVerdicts(relayed('pub use tools::helper as aid', "import { ‸aid } from './lib'")))

  test('in an inline module', () =>
    expectVerdicts(
      relayed(
        'pub mod bag { pub use super::tools::* }',
        "import { bag } from './lib'; bag.‸helper; bag.wide",
      ),
    ))

  test.each([
    'pub mod bag { pub use super::tools::{ self as held } }',
    'pub mod bag { pub use super::tools as held }',
    'pub mod bag { pub use "./tools" as held }',
  ])('a module, through %s in the file that declares it', async (template) => {
    const files = (reach, use) => ({
      ...relayed('', `import { bag } from './lib'; bag.${use}`),
      'src/lib/index.js': declare(`${reach} mod tools, ${template}`),
    })
    await expectVerdicts(files('', 'held'))
    await expectVerdicts(files('pub(in crate::lib)', '‸held'))
  })

  test('a private module, in a file that does not declare it', () =>
    expectVerdicts({
      ...LIBRARY,
      'src/lib/open.js': declare('pub use super::secret', 'export const free = 1'),
      'src/app.js': "import { ‸secret } from './lib/open'",
    }))

  test.each(['default(pub(super)) mod part', 'pub(super) mod part', 'pub(super) mod part {}'])(
    'when it is what %s exports',
    (template) =>
      expectVerdicts({
        ...relayed('pub use tools::part', "import { ‸part } from './lib'"),
        'src/lib/tools.js': declare(template),
        'src/lib/tools/part.js': 'export default 1',
      }),
  )

  test('when its own file puts it in an inline module', () =>
    expectVerdicts({
      'src/lib/tools.js': declare(
        'pub(super) use helper, pub mod bag { pub use super::helper }',
        'export function helper() {}',
      ),
      'src/app.js': "import { ‸helper, bag } from './lib/tools'; bag.‸helper",
    }))
})

test('pub(crate) stops at the edge of a package, through a facade', () =>
  expectVerdicts(
    {
      'package.json': '{ "private": true, "workspaces": ["*"] }',
      'core/package.json': '{ "name": "core", "main": "src/index.js" }',
      'core/src/index.js': declare(
        'pub(crate) use inner, exposed use open, pub(crate) mod parts, pub mod bag { pub(crate) use super::open as shut }',
        'export const inner = 1, open = 2',
      ),
      'core/src/parts.js': '',
      'facade/package.json': '{ "name": "facade", "main": "src/index.js" }',
      'facade/src/index.js': declare(
        'pub use "core"::*, pub use "core" as whole, pub mod all { pub use "core"::* }',
      ),
      'facade/src/picks.js': declare(
        'use "core"::{ open, ‸inner, ‸parts, bag::‸shut, exposed::open as same }',
      ),
      'facade/src/layered.js': declare('layer use "core", pub use "core"::bag::*'),
      'app/package.json': '{ "name": "app" }',
      'app/src/index.js':
        "import { open, ‸inner, ‸parts, whole, all, bag } from 'facade'\nwhole.‸inner; all.‸inner; all.open; bag.‸shut",
      'app/src/paths.js': declare('use "facade"::{ open, ‸inner, whole::‸parts, all::‸inner as other }'),
      'app/src/layers.js': "import { open, exposed, ‸shut } from 'facade/src/layered'; exposed.open",
    },
    'error private',
    ['--workspace'],
  ))
