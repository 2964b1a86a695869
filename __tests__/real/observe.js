// Bundles and runs each entry that is named, with the macro's esbuild plugin, and prints what it saw as JSON.
const { build } = require('esbuild')
const moddef = require('../../dist/hosts/esbuild')

function describe(value, depth = 0) {
  if (typeof value === 'function')
    return `function/${value.length}: ${Object.getOwnPropertyNames(value.prototype ?? {})}`
  if (typeof value !== 'object' || value === null) return String(value)
  const names = Object.keys(value).sort()
  return depth > 1
    ? `object: ${names}`
    : Object.fromEntries(
        names.map((name) => [
          name,
          name === 'id' || name === '_uuid' || name === 'uuid'
            ? typeof value[name]
            : describe(value[name], depth + 1),
        ]),
      )
}

async function observe(entry) {
  const common = {
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    logLevel: 'error',
    plugins: [moddef()],
  }
  const whole = await build({ ...common, format: 'cjs', ignoreAnnotations: true, treeShaking: false })
  const minified = await build({ ...common, format: 'esm', minify: true, dropLabels: ['ORDER'] })
  const loaded = { exports: {} }
  globalThis.order = []
  new Function('module', 'exports', 'require', whole.outputFiles[0].text)(loaded, loaded.exports, require)
  return {
    order: globalThis.order,
    exports: describe(loaded.exports),
    bytes: minified.outputFiles[0].contents.length,
  }
}

async function main() {
  const observations = []
  for (const entry of process.argv.slice(2)) observations.push(await observe(entry))
  process.stdout.write(JSON.stringify(observations))
}

main()
