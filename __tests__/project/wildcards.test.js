const { barrel, declare, empty, expectError, run, specifiersOf } = require('../support')

const PASSED_OVER =
  '.dot.js .git/index.js t.d.ts a.test.js a.spec.ts a.stories.tsx __mocks__/index.js bare/x.js'

test.each([
  ['mod *', `a.js b/index.ts style.css node_modules/index.js ${PASSED_OVER}`, './a ./b'],
  ['mod *', 'a.js data.json vite.config.ts', './a'],
  ['mod "*"', `a.js data.json vite.config.ts ${PASSED_OVER}`, './a ./data.json ./package.json ./vite.config'],
  ['mod *', 'b.js Z.js a10.js a2.js _u.js é.js', './Z ./_u ./a10 ./a2 ./b ./é'],
  ['mod *', '𐐀.js ｚ.js', './ｚ ./𐐀'],
  ['mod *', 'a-b.js a.js', './a ./a-b'],
  ['mod *', 'a.js a.ts a.d.ts b.ios.js b.android.js', './a.ts ./b'],
  ['mod *', 'test.js spec.js config.js __init__.js', './__init__ ./config ./spec ./test'],
  ['mod *', 'a.js index.d.ts index.web.js', './a'],
  ['mod c, mod *, mod a', 'a.js b.js c.js', './c ./b ./a'],
  ['mod *, mod a for cfg(false)', 'a.js b.js', './b'],
  ['mod *, mod a.js for cfg(false)', 'a.js b.js', './b'],
  ['mod *, mod "./a" for cfg(false)', 'a.js b.js', './b'],
  ['mod *, mod a as other', 'a.js b.js', './b ./a'],
  ['mod *, mod sys for path = "a.js"', 'a.js b.js', './b ./a'],
  ['mod *, mod sys for cfg(false) path = "a.js"', 'a.js b.js', './b'],
  ['mod *, mod s1..=s2 for cfg(false)', 's1.js s2.js s3.js', './s3'],
  ['mod *, mod "*.route"', 'a.route.js b.js', './b ./a.route'],
  ['mod *, mod "*.route" for cfg(false)', 'a.route.js b.js', './b'],
  ['mod "*.route"', 'b.route.js a.route.ts aXroute.js a.route.test.js', './a.route ./b.route'],
  ['mod "*.route.js"', 'a.route.js b.route.ts', './a.route'],
  ['mod "*.svg"', 'b.svg a.svg c.js', './a.svg ./b.svg'],
  ['mod "*.json"', 'data.json a.js', './data.json ./package.json'],
  ['mod "use*"', 'useA.js use.js reuse.js', './use ./useA'],
  ['mod "[a]*?"', '[a]b?.js ab.js [a]bc.js', './[a]b?'],
  ['mod "pages/*"', 'pages/a.js pages/b/index.js c.js', './pages/a ./pages/b'],
  ['mod "*a*a*a*a*a*a*a*a*a*a*a*a*b", mod x', `${'a'.repeat(100)}.js x.js`, './x'],
  ['mod * for cfg(false), mod a', 'a.js b.js', './a'],
])('`%s` among %s is %s', (template, names, specifiers) => {
  expect(specifiersOf(barrel(template, '', empty(names))).join(' ')).toBe(specifiers)
})

test.each([
  ['x.js', 'x/a.js b.js', ['./x/a']],
  ['x.js', 'a.js', ['./a']],
  ['(blog)/[id]/index.js', '(blog)/[id]/a.js (blog)/i/b.js', ['./a']],
  ['a*b {1,2} ü/index.js', 'x.js', []],
])('`mod *` in %s among %s', (file, names, specifiers) => {
  expect(specifiersOf({ [file]: declare('mod *'), ...empty(names) })).toEqual(specifiers)
})

test('a wildcard leaves out what another template of the file names', () => {
  const files = barrel('pub mod *', 'moddef`flat(pub) mod a`')
  expect(run(files)).toMatchObject({ names: ['b', 'x'], loaded: ['b.js', 'a.js'] })
})

test.each([
  ['pub mod ‸*', 'a.js a/index.js', ['a.js', 'a/index.js']],
  ['pub mod ‸*', 'a-b.js aB.js', ['aB']],
  ['mod * ‸as all', 'a.js', ['as']],
  ['mod "*.route" as all', 'a.route.js', ['as']],
  ['mod ‸"gone/*"', 'a.js', ['gone']],
])('refuses `%s` among %s', (template, names, mentions) => {
  expectError(barrel(template, '', empty(names)), mentions)
})
