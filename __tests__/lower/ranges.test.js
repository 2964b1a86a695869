const { barrel, empty, expectError, run } = require('../support')

test.each([
  ['step1..step4', 'step1 step2 step3'],
  ['day08..=day11', 'day08 day09 day10 day11'],
  ['v9..=v10', 'v9 v10'],
  ['n099 ..= n100', 'n099 n100'],
  ['s0..s2', 's0 s1'],
  ['s3..=s3', 's3'],
  ['1..=2', '1 2'],
  ['v2-part1..=v2-part2', 'v2-part1 v2-part2'],
  ['m20240101000000000001..=m20240101000000000002', 'm20240101000000000001 m20240101000000000002'],
])('%s is %s', (range, names) => {
  const files = names.split(' ').map((name) => `${name}.js`)
  expect(run(barrel(`mod ${range}`, '', empty(files.join(' ')))).loaded).toEqual(files)
})

test("a range's descriptor and attributes apply to each module", () => {
  const files = barrel('pub mod { s1..=s2 for lazy, t1..=t2 for cfg(false) }', '', empty('s1.js s2.js'))
  expect(run(files)).toMatchObject({ names: ['s1', 's2'], loaded: [] })
})

test.each([
  ['‸s1..s1', [/empty/]],
  ['‸s3..=s1', [/backwards/]],
  ['‸a..b', [/number/]],
  ['‸s1..t3', ['s3']],
  ['‸s1..=s3', ['s3']],
  ['s1..=s2 ‸as s', ['as']],
])('refuses %s', (range, mentions) => {
  expectError(barrel(`mod ${range}`, '', empty('s1.js s2.js')), mentions)
})
