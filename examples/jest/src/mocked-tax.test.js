import { samples, total } from '.'

jest.mock('./tax', () => ({ rateIn: () => 1 }))

test('a declared module can be mocked like an imported one', () => {
  expect(total(samples.breakfast, 'NO')).toBe(2000)
})
