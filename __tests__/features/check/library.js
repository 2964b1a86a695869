const { declare, empty } = require('../../support/project')

const withPrelude = (clauses) => `import { prelude } from 'moddef.macro'\nprelude\`${clauses}\`\n`

/** A crate with a private or restricted thing of each kind. */
const LIBRARY = {
  'src/index.js': declare('pub mod { lib, app }'),
  'src/app.js': '',
  'src/lib/index.js': declare(`
    pub mod { open, tools }, mod secret, flat mod inner, pub use secret::key as spare, pub use secret::{self as door},
    pub mod forms { pub mod input, mod draft, pub(super) use draft::sketch, pub(super) mod rules { pub mod email } }
    mod closed { pub use super::open::free, pub mod within }
    pub use closed::{self as ajar}`),
  'src/lib/open.js': 'export const free = 1',
  'src/lib/secret.js': declare('pub mod room, mod safe', 'export const key = 1'),
  'src/lib/secret/room.js': 'export const chair = 1',
  'src/lib/inner.js': 'export const hidden = 1',
  'src/lib/tools.js': declare(
    'pub(super) use { helper, byHand }, pub(crate) use wide',
    'function helper() {}\nexport function byHand() {}\nfunction wide() {}\nexport function plain() {}',
  ),
  'src/lib/forms/input.js': 'export const caret = 1',
  'src/lib/forms/draft.js': 'export const sketch = 1',
  ...empty('src/lib/forms/rules/email.js src/lib/closed/within.js src/lib/secret/safe.js'),
}

module.exports = { LIBRARY, withPrelude }
