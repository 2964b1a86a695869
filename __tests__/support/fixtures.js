const { declare } = require('./project')

/** Two modules, each with a named and a default export. */
const A_AND_B = {
  'a.js': "export const x = 'ax'; export default 'ad'",
  'b.js': "export const y = 'by'; export default 'bd'",
}

/** An `index.js` that holds `template` and then `rest`, beside `files`. */
const barrel = (template, rest = '', files = A_AND_B) => ({ 'index.js': declare(template, rest), ...files })

module.exports = { A_AND_B, barrel }
