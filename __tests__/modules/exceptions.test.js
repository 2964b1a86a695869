const { compile, declare, empty, expectError, expectReport, specifiersOf } = require('../support')

const MODULES = empty('_own.js a.js bar.js bus/index.js bus/bell.js bus/seat.js icons/a.svg icons/b.svg')
const project = (template) => ({ 'index.js': declare(template), ...MODULES })

test.each([
  ['mod * for except(a)', '_own bar bus'],
  ['mod * for open except(a, "b*",)', '_own'],
  ['mod * for except("_*") except("a.js", "./bus")', 'bar'],
  ['mod * for except("*s")', '_own a bar'],
  ['mod * for cfg_attr(false, except(a))', '_own a bar bus'],
  ['mod a, mod * for except(a, "b*")', 'a _own'],
  ['mod "b*" for except(bar), mod *', 'bus _own a bar'],
  ['mod "bus/*" for except(seat)', 'bus/bell'],
  ['mod "bus/*" for except("bus/seat")', 'bus/bell'],
  ['mod "bus/*" for except("b*")', 'bus/seat'],
  ['mod "icons/*.svg" for except(a.svg)', 'icons/b.svg'],
  ['mod { "bus/*", "b*" } for except(seat, bar)', 'bus/bell bus'],
  ['mod * for cfg(false) except(gone), mod a', 'a'],
  ['#![sealed(except(a, bus, icons, "bus/seat", "icons/a.svg", "b*",))] mod bar', 'bar'],
])('`%s` loads %s, with no warning', (template, names) => {
  expect(specifiersOf(project(template))).toEqual(names.split(' ').map((name) => `./${name}`))
  expect(compile(project(template)).warnings).toEqual([])
})

test.each([
  ['mod * for except(a, ‸baar)', '`bar`'],
  ['mod * for except(‸"z*")', 'remove it'],
  ['mod "bus/*" for except(‸saet)', '`seat`'],
  ['#![sealed(except(‸baar))]', '`bar`'],
  ['#![sealed(except(‸"bus/saet"))]', '`bus/seat`'],
  ['mod bus { #![sealed(except(‸bar))] }', 'matches no module'],
])('`%s` gets a warning', (template, mention) => {
  const { warnings } = compile(project(template))
  expect(warnings).toHaveLength(1)
  expectReport(warnings[0], project(template), ['matches no module', mention])
})

test.each([
  ['mod a for except(‸bar)', 'with a `*`'],
  ['use "./a"::* for except(‸bar)', 'with a `*`'],
  ['use "./a"::* for ‸open', 'belongs to `mod`'],
  ['mod * for ‸except', 'except(a, "b*")'],
  ['mod * for ‸except(a = "b")', 'except(a, "b*")'],
  ['mod * for except(b‸*)', 'in quotes'],
  ['mod a for ‸open(crate)', 'malformed'],
  ['#![‸seeled]', '`sealed`'],
  ['#![sealed(‸a)]', 'except'],
  ['#![sealed(except(‸))]', 'a module name'],
  ['#![sealed(except(bus‸/seat))]', 'in quotes'],
  ['#[‸sealed] mod a', '#![sealed]'],
])('`%s` is refused', (template, mention) => {
  expectError(project(template), [mention])
})
