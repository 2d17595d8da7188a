// Puts the app's own roles and permissions in force, for labels and pickers. The decisions themselves come from the server.
// It is no plugin, so that a page which shows neither loads neither.
import { installAccess } from '../../shared/access/roles'
import access from '#gatehouse/app-access'

installAccess(access)
