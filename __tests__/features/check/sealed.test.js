const { declare, empty } = require('../../support/project')
const { expectVerdicts } = require('./verdicts')

const FILES = {
  'src/index.js': '',
  'src/lib/a.js': 'export const x = 1, y = 2',
  ...empty('src/lib/b.js src/lib/b.ios.js src/lib/logo.svg src/lib/bare/deep/c.js'),
  ...empty('src/lib/ui/index.js src/lib/ui/Card.js src/lib/ui/Card/face.js src/lib/ui/Row.js'),
}
const PATHS = 'a b b.ios logo.svg bare/deep/c ui ui/Card ui/Card/face ui/Row'.split(' ')
const allBut = (hidden) => PATHS.filter((path) => !hidden.split(' ').includes(path)).join(' ')

/** Only the paths in `allowed` may be imported from outside, and a test in the folder may import them all. */
const expectAllowed = (template, allowed, more) =>
  expectVerdicts({
    ...FILES,
    'src/lib/index.js': declare(template),
    'src/lib/all.test.js': PATHS.filter((path) => !more || !path.startsWith('ui/'))
      .map((path) => `import './${path}'`)
      .join('\n'),
    'src/app.js': PATHS.map(
      (path) => `import ${allowed.split(' ').includes(path) ? '' : '‸'}'./lib/${path}'`,
    ).join('\n'),
    ...more,
  })

test.each([
  ['flat(pub) mod a::x', allBut('a')],
  ['flat(pub) mod a::x for open', allBut('')],
  ['flat(pub) mod { a::x, a::y for open }', allBut('')],
  ['flat(pub) mod a::x, pub mod a', allBut('')],
  ['mod { a, b } for open, mod ui', allBut('ui ui/Card ui/Card/face ui/Row')],
  ['mod * for except(a, ui)', allBut('b b.ios')],
  ['#![sealed]', ''],
  ['#![sealed] pub mod a, mod b for open', 'a b b.ios'],
  ['#![sealed] mod * for open except(a)', 'b b.ios ui'],
  ['#![sealed] mod "ui/Row" for open', 'ui/Row'],
  ['#![sealed] mod bare for open { mod "deep/c" for open }', 'bare/deep/c'],
  ['#![sealed(except(b, logo.svg, bare))]', 'b b.ios logo.svg bare/deep/c'],
  ['#![sealed(except(ui))]', 'ui ui/Card ui/Card/face ui/Row'],
  ['#![sealed(except("ui/Card"))] #![sealed(except("bare/deep"))]', 'ui/Card ui/Card/face bare/deep/c'],
  ['#![sealed(except("*.svg"))]', 'logo.svg'],
  ['#![sealed(except(a))] mod a', ''],
])('`%s` admits: %s', (template, allowed) => expectAllowed(template, allowed))

test.each([
  ['#![sealed(except(ui))]', '#![sealed(except(Row))]', 'ui ui/Row'],
  ['#![sealed] mod ui for open', '#![sealed(except(Row))]', 'ui ui/Row'],
  ['#![sealed]', '#![sealed(except(Row))]', ''],
  ['#![sealed] mod ui for open', 'mod Card, mod Row for open', 'ui ui/Row'],
])('`%s` above `%s` admits: %s', (outer, inner, allowed) =>
  expectAllowed(outer, allowed, { 'src/lib/ui/index.js': declare(inner) }),
)

test('a file seals the folder of its name, and not its siblings', () =>
  expectVerdicts({
    'src/x.js': declare('#![sealed]', "import './x/inner'"),
    'src/app.js': declare('use crate::x::‸inner', "import './y'; import ‸'./x/inner'"),
    ...empty('src/index.js src/y.js src/x/inner.js'),
  }))

test('an inline module seals its folder', () =>
  expectVerdicts({
    'src/lib.js': declare('pub mod forms { #![sealed(except(kept))] }'),
    'src/app.js': "import './lib/other'; import './lib/forms/kept'; import ‸'./lib/forms/inner'",
    ...empty('src/index.js src/lib/other.js src/lib/forms/kept.js src/lib/forms/inner.js'),
  }))

test('the error names the seal, and how to open the module', async () => {
  const [fault] = await expectAllowed('#![sealed]', '')
  expect(fault.message).toContain('`#![sealed]` hides it')
  expect(fault.message).toMatch(/`for open`.*except/)
})

test('a picked name has the visibility of its `flat`', async () => {
  const [fault] = await expectVerdicts({
    ...FILES,
    'src/lib/index.js': declare('flat(pub) mod a::x, flat mod a::y'),
    'src/app.js': "import { x, ‸y } from './lib'",
  })
  expect(fault.message).toContain('flat(pub(crate))')
})
