import { fireEvent, render, screen } from '@testing-library/react'
import App from './App'

test('a click raises the temperature', () => {
  render(<App />)
  fireEvent.click(screen.getByText('Warmer'))
  expect(screen.getByRole('status').textContent).toBe('21 °C is 70 °F')
})

test('the inspector shows outside production', () => {
  render(<App />)
  expect(screen.getByLabelText('State inspector').textContent).toBe('{"celsius":20}')
})
