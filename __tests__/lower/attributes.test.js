const { barrel, compile, expand, expectError, run, specifiersOf } = require('../support')

test.each([
  ['mod a for cfg(true) cfg(true)', ['./a']],
  ['mod a for cfg(true) cfg(false)', []],
  ['mod a for cfg_attr(true, path = "b.js")', ['./b']],
  ['mod a for cfg_attr(false, path = "b.js")', ['./a']],
  ['mod a for cfg_attr(true, doc = "x", cfg(false))', []],
  ['mod a for cfg_attr(true, cfg_attr(true, path = "b.js"))', ['./b']],
  ['mod a for cfg_attr(true, cfg_attr(false, path = "b.js"))', ['./a']],
  ['mod a for cfg_attr(true, path = "b.js") cfg_attr(false, path = "gone.js")', ['./b']],
  ['#[path = "b.js"] mod a', ['./b']],
  ['mod a for path = "b.js" path = "a.js"', ['./b']],
  ['mod a for eager', ['./a']],
  ['mod a for doc = "x" doc(hidden) deprecated', ['./a']],
  ['mod a for deprecated = "Use b."', ['./a']],
  ['mod a for allow(dead_code) warn(x, y) deny(no-such-lint) forbid(z) expect(w)', ['./a']],
  ['mod gone for cfg(false)', []],
  ['mod a for cfg(false), mod a for cfg(true)', ['./a']],
])('%s', (template, specifiers) => {
  expect(specifiersOf(barrel(template))).toEqual(specifiers)
})

test.each([
  ['mod a for ‸cgf(test)', ['cgf', 'cfg']],
  ['#[‸derive(Debug)] mod a', ['derive']],
  ['mod a for cfg(false) ‸lazzy', ['lazy']],
  ['mod a for cfg_attr(true, ‸nope)', ['nope']],
  ['mod for ‸nope {}', ['nope']],
  ['mod a for ‸constructor', ['constructor']],
  ['mod a for ‸cfg', ['cfg(']],
  ['mod a for ‸cfg = "test"', ['cfg(']],
  ['mod a for ‸cfg()', ['cfg']],
  ['mod a for cfg(test, unix)', ['cfg']],
  ['mod a for ‸cfg_attr()', ['cfg_attr']],
  ['mod a for ‸path', ['path =']],
  ['mod a for ‸path("b.js")', ['path =']],
  ['mod * for path = "a.js"', ['path']],
  ['mod a for ‸lazy = "yes"', ['lazy']],
  ['mod a for ‸eager(true)', ['eager']],
  ['mod a for lazy eager', ['lazy', 'eager']],
  ['mod a for ‸doc', ['doc']],
  ['mod a for ‸allow', ['allow(']],
  ['flat mod a for lazy', ['lazy', 'flat']],
  ['default(pub) mod a for lazy', ['lazy', 'default']],
])('refuses %s', (template, mentions) => {
  expectError(barrel(template), mentions)
})

test('a lazy module loads when its binding is called', async () => {
  const { exports, loaded } = run(barrel('pub mod a for lazy, mod b for lazy', 'export const result = b'))
  expect(loaded).toEqual([])
  expect([(await exports.result()).y, (await exports.a()).x]).toEqual(['by', 'ax'])
  expect(loaded).toEqual(['b.js', 'a.js'])
})

test('a lazy binding works above its template, as an import would', () => {
  const text = "import moddef from 'moddef.macro'\nexport const result = typeof a\nmoddef`mod a for lazy`"
  expect(run({ 'index.js': text, 'a.js': '' }).result).toBe('function')
})

test('a lazy module must exist', () => {
  expectError(barrel('mod ‸gone for lazy'), ['gone'])
})

test.each(['#![debug] flat(pub) mod a', '#![debug]; flat(pub) mod a', 'flat(pub) mod a, #![debug]'])(
  '%s prints the expansion to standard error',
  (template) => {
    const files = barrel(template)
    const printed = []
    const spies = [
      jest.spyOn(process.stderr, 'write').mockImplementation((text) => printed.push(text)),
      jest.spyOn(console, 'error').mockImplementation((text) => printed.push(text)),
    ]
    printed.push(...compile(files).warnings)
    const lines = expand(files)
    spies.forEach((spy) => spy.mockRestore())
    expect(printed.join('')).toMatch(/export \* from ['"]\.\/a['"]/)
    expect(lines).toEqual(["export * from './a'"])
  },
)
