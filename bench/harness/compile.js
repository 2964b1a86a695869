/** A file's code after Babel has run the macro on it. */
function compile(file) {
  const plugins = [require.resolve('babel-plugin-macros')]
  const options = { configFile: false, babelrc: false, compact: false, plugins }
  return require('@babel/core').transformFileSync(file, options).code
}

module.exports = { compile }
