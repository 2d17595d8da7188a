// Model-translated from the English. No native speaker has reviewed it.
import { guardMessages } from './guard'
import { mailMessages } from './mail'
import { pageMessages } from './pages'
import { serverMessages } from './server'

export default { ...guardMessages, ...serverMessages, ...mailMessages, ...pageMessages }
