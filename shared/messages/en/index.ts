import { guardMessages } from './guard'
import { mailMessages } from './mail'
import { pageMessages } from './pages'
import { serverMessages } from './server'

export default { ...guardMessages, ...serverMessages, ...mailMessages, ...pageMessages }
