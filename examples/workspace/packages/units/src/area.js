export const toAcres = (squareMetres) => squareMetres / 4046.8564224
export const toHectares = (squareMetres) => squareMetres / 10_000
