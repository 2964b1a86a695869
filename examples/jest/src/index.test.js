import { addItem, samples, subtotal, total } from '.'

test('an added item counts once', () => {
  expect(subtotal(addItem(samples.breakfast, { name: 'juice', cents: 250 }))).toBe(1250)
})

test('the total includes tax', () => {
  expect(total(samples.breakfast, 'NO')).toBe(1250)
})
