const { A_AND_B, barrel, declare, expand, expectError, run, specifiersOf } = require('../support')
const { runNatively } = require('../support/packages')

const range = (length) => Array.from({ length }, (_, index) => index)
const chain = (length, textAt, last) =>
  Object.fromEntries(
    range(length + 1).map((index) => [`m${index}.js`, index < length ? textAt(index + 1) : last]),
  )

describe('cycles end', () => {
  test('globs of files', () => {
    const files = barrel('pub use self::a::*', 'export const result = [x, y]', {
      'a.js': declare('pub use super::b::*', 'export const x = 1'),
      'b.js': declare('pub use super::a::*', 'export const y = 2'),
    })
    expect(runNatively(files)).toEqual([1, 2])
  })

  test('globs of inline modules', () => {
    const template =
      'mod { a, b }, mod p { pub use super::{ q::*, a::x } }, mod q { pub use super::{ p::*, b::y } }'
    expect(run(barrel(template, 'export const result = [{ ...p }, { ...q }]')).result).toEqual(
      Array(2).fill({ x: 'ax', y: 'by' }),
    )
  })

  test('a glob of the file itself', () => {
    expect(
      run(barrel('flat(pub) mod a, pub use self::*, pub use crate::*', 'export const result = x')).names,
    ).toEqual(['result', 'x'])
  })

  test.each([2, 3])('%i layers that each take the others', (count) => {
    const layerAt = (index) =>
      declare(
        [
          ...range(count)
            .filter((other) => other !== index)
            .map((other) => `layer use crate::m${other}`),
          `exposed use n${index}`,
        ].join(),
        `const n${index} = ${index}`,
      )
    const files = barrel(
      'layer m0',
      'export const result = { ...exposed }',
      Object.fromEntries(range(count).map((index) => [`m${index}.js`, layerAt(index)])),
    )
    expect(runNatively(files)).toEqual(Object.fromEntries(range(count).map((index) => [`n${index}`, index])))
  })

  test('globs that start at what other globs give, in any order', () => {
    const files = barrel('use c::*, use b::*, use a::*, mod a', 'export const result = z', {
      'a.js': declare('pub mod b'),
      'b.js': declare('pub mod c'),
      'c.js': 'export const z = 1',
    })
    expect(run(files).result).toBe(1)
  })

  test.each([
    ['use ‸x', ['no `x`']],
    ['use ‸x as y, use ‸y as x', ['leads back here']],
    ['use ‸p::q, use ‸q::p', []],
    ['mod p { pub use super::q::‸x }, mod q { pub use super::p::‸x }', ['leads back here']],
  ])('`%s` is an error', (template, mentions) => {
    expectError(barrel(template), mentions)
  })

  test('so is a name that files take from each other', () => {
    const files = chain(120, (next) => declare(`pub use super::m${next}::x`), declare('pub use super::m0::x'))
    expectError({ ...files, 'm0.js': declare('pub use super::m1::‸x') }, ['leads back here'])
  })
})

describe('a long chain overflows no stack', () => {
  const END = 'export const x = 1'

  test.each([
    ['names', (next) => `pub use super::m${next}::x`],
    ['globs', (next) => `pub use super::m${next}::*`],
  ])('of %s through files', (_, templateAt) => {
    const files = barrel(
      'pub use self::m0::x',
      '',
      chain(1500, (next) => declare(templateAt(next)), END),
    )
    expect(expand(files)).toEqual(["export { x } from './m0'"])
  })

  test('of namespaces through files', () => {
    const links = chain(300, (next) => declare(`pub use super::m${next}::a`), declare('pub use super::a'))
    expect(specifiersOf(barrel('use self::m0::a::x', '', { ...links, ...A_AND_B }))).toEqual(['./a'])
  })

  test('of names in one template', () => {
    const links = range(5000).map((index) => `use n${index + 1} as n${index}`)
    expect(run(barrel(`${links}, mod a, use a::x as n5000`, 'export const result = n0')).result).toBe('ax')
  })

  test('of inline modules', () => {
    const links = range(1000).map((index) => `mod p${index} { pub use super::p${index + 1}::x }`)
    expect(expand(barrel(`pub use p0::x, ${links}, mod a as p1000`))).toEqual(["export { x } from './a'"])
  })

  test('of layers', () => {
    const files = barrel(
      'layer m0',
      '',
      chain(150, (next) => declare(`layer m${next}`), declare('prelude use x', END)),
    )
    expect(expand(files)).toContain("import { x } from './m0'")
  })
})
