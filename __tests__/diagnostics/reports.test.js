const { A_AND_B, IMPORT, barrel, declare, expectError, markedPositions } = require('../support')

test('a report has what was expected and found, the position, a frame and the fix', () => {
  const message = expectError(barrel('\n  pub mod { a ‸b }\n'))
  expect(message.replace(/\S*index\.js/g, 'index.js')).toContain(
    [
      'error: expected `,` or `}`, found `b`',
      '  --> index.js:3:15',
      '  2 | moddef`',
      '> 3 |   pub mod { a b }',
      '    |               ^',
      '  4 | `;',
      'help: put a `,` before it',
    ].join('\n'),
  )
})

test.each([
  ['CRLF', declare('\n mod a,\n mod ‸gone').replaceAll('\n', '\r\n')],
  ['a byte-order mark', "\ufeffimport moddef from 'moddef.macro'; moddef`mod ‸gone`"],
  ['a shebang', `#!/usr/bin/env node\n${declare('mod ‸gone')}`],
  ['escapes', declare('/* \\` \\\\ */ mod ‸gone')],
  ['tabs and other scripts', declare('\n\t/* 語 𐐀 */\tmod ‸gone')],
  ['a long line', declare(`/* ${'x'.repeat(500)} */ mod ‸gone`)],
])('the position is exact after %s', (_, text) => {
  expect(expectError({ 'index.js': text, ...A_AND_B })).toMatch(/> \d+ \|.*gone.*\n.*\| \s*\^{4}\n/)
})

test.each([
  ['syntax', barrel('mod { a ‸b }, pub(‸crat) mod c, mod d as ‸"e"')],
  ['modules', barrel('mod { ‸one, a, ‸two }')],
  ['every stage', barrel('mod ‸gone, mod a for ‸cgf(test), mod b, mod ‸b, mod ‸s2..s1')],
  ['syntax and modules', barrel('mod ‸gone, pub(‸crat) mod a')],
  ['two templates', barrel('mod ‸one', 'moddef`mod ‸two`')],
  ['modules and names', barrel('mod ‸gone, mod plot for cfg(test)', '‸plot')],
  ['forms', barrel('mod ‸gone', '‸moddef(); function f() { ‸moddef`` }')],
  ['a missing module, not its listed name', { 'index.js': `${IMPORT}const { gone } = moddef\`mod ‸gone\`` }],
  [
    'a missing flat module, not its members',
    { 'index.js': `${IMPORT}const { x } = moddef\`flat mod ‸gone\`` },
  ],
  ['a syntax error, not what it hid', { 'index.js': `${IMPORT}const { a } = moddef\`pub(‸crat) mod a\`` }],
  ["a group's attribute, once", barrel('mod for ‸nope { a, b }')],
  ['an unclosed group, once', barrel('mod { a, b for cfg(test‸')],
])('one report has each independent fault, in order: %s', (_, files) => {
  const reported = expectError(files).matchAll(/^error: .*\n.*?(index\.js:\d+:\d+)/gm)
  expect(Array.from(reported, (match) => match[1])).toEqual(markedPositions(files))
})

test('control characters in the input do not reach the terminal', () => {
  expect(expectError(barrel('mod "a\u0007\u009b"'))).not.toMatch(/[^\P{Cc}\n]/u)
})
