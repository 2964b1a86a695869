const { declare } = require('../../support/project')
const { withPrelude } = require('./library')
const { expectVerdicts } = require('./verdicts')

test.each([
  [declare('use ‸super::sibling')],
  [declare('exposed use ‸super::sibling')],
  [declare('mod bag { pub use super::‸super::sibling, pub use super::x }', 'const x = 1')],
  [declare('use self::‸super::sibling')],
  [withPrelude('pub use super::‸super::sibling')],
  [declare('use crate::parts::sibling')],
])('`super` in a file that another module declares: %s', (text) =>
  expectVerdicts(
    { 'src/index.js': declare('mod "parts/a"'), 'src/parts/a.js': text, 'src/parts/sibling.js': '' },
    'error misleading-super',
  ),
)

test.each([
  ['beside its parent', { 'src/index.js': declare('mod a'), 'src/a.js': declare('use super::b') }],
  [
    'in the folder of its parent',
    { 'src/a.js': declare('mod c'), 'src/a/c.js': declare('use super::super::b') },
  ],
  [
    'in an inline module',
    {
      'src/index.js': declare('mod a { mod c, mod d }'),
      'src/a/c.js': declare('use super::d, use super::super::b'),
      'src/a/d.js': '',
    },
  ],
])('`super` is fine %s', (_, files) => expectVerdicts({ 'src/b.js': '', ...files }))
