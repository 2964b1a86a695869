const path = require('node:path')
const fc = require('fast-check')
const { createProject, declare, runFile, transform, writeFiles } = require('../support')
const { SEED, tokenSoup } = require('../support/arbitraries')

const NAMES = ['a', 'b', 'c', 'd']
const MODULES = Object.fromEntries(
  NAMES.map((name) => [
    `${name}.js`,
    `export const in_${name} = 'member ${name}'; export default 'default ${name}'`,
  ]),
)
const CONDITIONS = {
  'cfg(true)': true,
  'cfg(test)': false,
  'cfg(feature = "on")': true,
  'cfg(not(feature = "on"))': false,
}

const maybe = (...values) => fc.constantFrom(undefined, ...values)
const modifier = (keyword) =>
  maybe(keyword, `${keyword}(pub)`, `${keyword}(pub(self))`, `${keyword}(pub(crate))`)
const parts = {
  reach: maybe('pub', 'pub(self)', 'pub(super)'),
  flat: modifier('flat'),
  asDefault: modifier('default'),
  condition: maybe(undefined, ...Object.keys(CONDITIONS)),
}
const memberNamed = (name) =>
  fc.record({
    ...parts,
    name: fc.constant(name),
    alias: maybe(`${name}Alias`),
    uses: fc.subarray(['module', 'member']),
  })
const groupOf = (names) => fc.record({ ...parts, members: fc.tuple(...names.map(memberNamed)) })
const declaration = fc
  .tuple(fc.shuffledSubarray(NAMES, { minLength: 1 }), fc.nat(NAMES.length))
  .chain(([names, cut]) => fc.tuple(groupOf(names.slice(0, cut)), groupOf(names.slice(cut))))

const words = (...values) => values.filter(Boolean).join(' ')
const descriptorOf = ({ reach, flat, asDefault }) => words(reach, flat, asDefault)
const attributesOf = ({ condition }) => condition && `for ${condition}`
const printMember = (member) =>
  words(descriptorOf(member), member.name, member.alias && `as ${member.alias}`, attributesOf(member))
const printGroup = (group) =>
  words(descriptorOf(group), 'mod', attributesOf(group), `{ ${group.members.map(printMember)} }`)
const isPublic = (part) => /pub(?!\(self)/.test(part ?? '')

/** What a person would write for one member, and the names that the file then reads. */
function byHand(group, member) {
  const [reach, flat, asDefault] = ['reach', 'flat', 'asDefault'].map((part) => member[part] ?? group[part])
  fc.pre(!(isPublic(reach) && isPublic(asDefault)))
  if ([group, member].some(({ condition }) => CONDITIONS[condition] === false))
    return { lines: [], reads: [] }
  const { name, alias: binding = name, uses } = member
  const from = `from './${name}'`
  const lines = [
    `import './${name}'`,
    asDefault ? `import ${binding} ${from}` : `import * as ${binding} ${from}`,
    flat && `import { in_${name} } ${from}`,
    isPublic(reach) && `import * as all_${name} ${from}; export { all_${name} as ${binding} }`,
    isPublic(flat) && `export * ${from}`,
    isPublic(asDefault) && `export { default as ${binding} } ${from}`,
  ]
  const reads = uses.map((use) => (use === 'module' ? binding : flat ? `in_${name}` : `typeof in_${name}`))
  return { lines: lines.filter(Boolean), reads }
}

test('a random declaration behaves like its hand-written expansion', () => {
  const root = createProject(MODULES)
  function behaviourOf(file, text) {
    writeFiles(root, { [file]: text })
    const { exports, loaded } = runFile(path.join(root, file), { options: { features: ['on'] } })
    return { exports: JSON.parse(JSON.stringify(exports)), loaded }
  }
  const property = fc.property(declaration, fc.constantFrom('index.js', 'index.ts'), (groups, file) => {
    const members = groups.flatMap((group) => group.members.map((member) => byHand(group, member)))
    const rest = `export const result = [${members.flatMap(({ reads }) => reads)}]`
    const expected = behaviourOf('twin.js', [...members.flatMap(({ lines }) => lines), rest].join('\n'))
    expect(behaviourOf(file, declare(groups.map(printGroup).join(';\n'), rest))).toEqual(expected)
  })
  fc.assert(property, { seed: SEED, numRuns: 60 })
})

function expectOutputOrPosition(text, file) {
  let outcome
  try {
    outcome = transform(text, file).code
  } catch (error) {
    return void expect(`${error.name}: ${error.message}`).toMatch(/^MacroError: [^]*index\.js:\d+:\d+/)
  }
  expect(outcome).not.toContain('moddef')
  // The parser refuses a name that is declared or exported twice, or exported and never declared.
  transform(outcome, file)
}

test.each([
  ['default', 'mod'],
  ['default', 'pub use'],
  ['default', 'layer'],
  ['prelude', 'mod pub use'],
])('any `%s` template that starts with `%s` expands, or gives a MacroError with a position', (tag, start) => {
  const file = path.join(createProject(MODULES), 'index.js')
  const property = fc.property(tokenSoup, (soup) =>
    expectOutputOrPosition(
      `import { ${tag} as tag } from 'moddef.macro'\ntag\`${start} ${soup} \`; in_a`,
      file,
    ),
  )
  fc.assert(property, { seed: SEED, numRuns: 100 })
})

test('so does any tangle of paths, inline modules and tiers', () => {
  const segment = fc.constantFrom(
    'a',
    'a',
    'p',
    'q',
    'in_a',
    'local',
    'own',
    'prelude',
    'super',
    'self',
    'crate',
  )
  const ending = fc.constantFrom('', '', '::*', '::*', ' as p', ' as in_a', '::{ self }')
  const reach = fc.constantFrom('', 'pub', 'pub', 'own', 'prelude')
  const use = fc
    .tuple(reach, fc.array(segment, { minLength: 1, maxLength: 2 }), ending)
    .map(([start, segments, end]) => `${start} use ${segments.join('::')}${end}`)
  const body = fc.array(use, { maxLength: 2 })
  const inline = fc.constantFrom('mod', 'pub mod', 'flat(pub) mod', 'flat(own) mod', 'layer')
  const file = path.join(createProject(MODULES), 'index.js')
  const property = fc.property(inline, body, body, (start, inner, outer) => {
    const template = [`flat mod a, ${start} q { ${inner} }`, ...outer].join()
    expectOutputOrPosition(declare(template, 'const local = [p, q, in_a]'), file)
  })
  fc.assert(property, { seed: SEED, numRuns: 400 })
})
