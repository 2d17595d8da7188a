import type { guardMessages as english } from '../en/guard'
import type { Message } from '../format'

export const guardMessages = {
  'denial.signIn': 'Melden Sie sich an, um fortzufahren.',
  'denial.unknownPermission': '„{permission}“ ist keine bekannte Berechtigung.',
  'denial.workspace': 'Das gehört zu einem anderen Arbeitsbereich.',
  'denial.scope': 'Die Berechtigungen dieses API-Schlüssels umfassen {permission} nicht.',
  'denial.policy': 'Die Richtlinie „{policy}“ erlaubt {permission} nicht.',
  'denial.capability': 'Dafür ist {permission} nötig. Ein Administrator dieser Website kann das gewähren.',
  'denial.role': 'Ihre Rolle in diesem Arbeitsbereich ({role}) erlaubt {permission} nicht.',
  'denial.ownRole': 'Ihre Rolle in diesem Arbeitsbereich erlaubt {permission} nicht.',
  'denial.record': 'Weder Ihre Rolle noch eine Freigabe erlaubt Ihnen hier {permission}.',
  'denial.unchecked': 'Der Zugriff konnte noch nicht geprüft werden.',
  'denial.erased': 'Dieses Konto wurde gelöscht.',
  'denial.notInvited':
    'Diese Website ist nur mit Einladung zugänglich. Öffnen Sie Ihren Einladungslink oder bitten Sie ein Mitglied um einen.',
  'denial.signInIsOff': 'Diese Seite erfordert eine Anmeldung, die auf dieser Website abgeschaltet ist.',
} satisfies Record<keyof typeof english, Message>
