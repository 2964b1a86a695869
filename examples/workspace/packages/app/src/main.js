import { prelude } from '@example/survey'

// What the prelude holds depends on the features that the facade was built with.
const { formatRow, rectangleArea, toHectares } = prelude

console.log(`prelude: ${Object.keys(prelude).join(', ')}`)
if (rectangleArea) console.log(formatRow('field', rectangleArea(300, 120), 'm²'))
if (toHectares) console.log(formatRow('wood', toHectares(125_000), 'ha'))
