const { CHECKOUT, run } = require('./support/commands')

test('the demo shows a declaration, its expansion and what the program prints', async () => {
  const { output } = await run('node', ['examples/demo.js'], { cwd: CHECKOUT })
  expect(output).toContain('json for cfg(feature = "json")')
  expect(output).toMatch(/export \* from .\.\/table\.js.*config +\S+notes/s)
  expect(output).toMatch(
    /export \* from .\.\/windows\.js.*export \* from .\.\/json\.js.*"config":"%APPDATA%/s,
  )
})
