export { loadText as useGatehouseText } from '../session/use-text'
