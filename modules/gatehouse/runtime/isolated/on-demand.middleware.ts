export { guardOnDemand as default } from './on-demand'
