// Model-translated from the English. No native speaker has reviewed it.
import type { MessageKey } from '.'
import type { Message } from './format'

export default {
  'denial.signIn': 'Melden Sie sich an, um fortzufahren.',
  'denial.unknownPermission': '„{permission}“ ist keine bekannte Berechtigung.',
  'denial.workspace': 'Das gehört zu einem anderen Arbeitsbereich.',
  'denial.scope': 'Die Berechtigungen dieses API-Schlüssels umfassen {permission} nicht.',
  'denial.policy': 'Die Richtlinie „{policy}“ erlaubt {permission} nicht.',
  'denial.capability': 'Dafür ist {permission} nötig. Ein Administrator dieser Website kann das gewähren.',
  'denial.role': 'Ihre Rolle in diesem Arbeitsbereich ({role}) erlaubt {permission} nicht.',
  'denial.unchecked': 'Der Zugriff konnte noch nicht geprüft werden.',
  'denial.erased': 'Dieses Konto wurde gelöscht.',
  'denial.notInvited':
    'Diese Website ist nur mit Einladung zugänglich. Öffnen Sie Ihren Einladungslink oder bitten Sie ein Mitglied um einen.',
  'denial.signInIsOff': 'Diese Seite erfordert eine Anmeldung, die auf dieser Website abgeschaltet ist.',

  // Requests that got no answer
  'request.unreachable': 'Der Server ist nicht erreichbar. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.',
  'request.failed': 'Der Server konnte nicht antworten (Status {status}). Versuchen Sie es gleich noch einmal.',

  // People and roles
  'person.unverified': '{email} (nicht bestätigt)',
  'person.unnamed': 'Benutzer {id}',
  'person.someone': 'Jemand',
  'role.owner': 'Eigentümer',
  'role.editor': 'Bearbeiter',
  'role.viewer': 'Leser',

  // What people type
  'field.workspaceName': 'Der Name des Arbeitsbereichs',
  'field.keyName': 'Der Name des Schlüssels',
  'field.ownName': 'Ihr Name',
  'field.role': 'Die Rolle',
  'field.capability': 'Die Befugnis',
  'field.permission': 'Die Berechtigung',
  'input.required': '{field} fehlt.',
  'input.empty': '{field} darf nicht leer sein.',
  'input.tooLong': '{field} darf höchstens {max} Zeichen haben.',
  'input.controlCharacters': '{field} darf keine Zeilenumbrüche oder Steuerzeichen enthalten.',
  'input.notAChoice': '{field} muss eine von diesen sein: {choices}.',
  'input.invalidEmail': 'Das ist keine gültige E-Mail-Adresse.',
  'input.noScopes': 'Wählen Sie mindestens eine Berechtigung.',
  'input.keyLife': 'Geben Sie 1 bis {max} ganze Tage an, oder null für unbefristet.',
  'input.enterValidEmail': 'Geben Sie eine gültige E-Mail-Adresse ein.',
  'input.enterEmail': 'Geben Sie Ihre E-Mail-Adresse ein.',
  'input.enterPassword': 'Geben Sie Ihr Passwort ein.',
  'input.choosePassword': 'Wählen Sie ein Passwort.',
  'input.shortPassword': 'Das Passwort braucht mindestens {min} Zeichen.',
  'input.longPassword': 'Das Passwort darf höchstens {max} Zeichen haben.',
  'input.incompleteLink': 'Der Link ist unvollständig.',
  'input.damagedLink': 'Der Link ist beschädigt. Fordern Sie einen neuen an.',
  'input.noEntries': 'Geben Sie mindestens einen Eintrag an, etwa {example}.',
  'input.badEntry': '„{entry}“ ist kein Eintrag wie {example}.',
  'input.badCursor': 'Der Cursor ist ungültig. Beginnen Sie wieder auf der ersten Seite.',
  'input.noBody': 'Die Anfrage braucht einen JSON-Inhalt.',
  'input.badBody': 'Der Inhalt ist kein gültiges JSON in UTF-8.',
  'input.cutBody': 'Die Verbindung brach ab, bevor der Inhalt vollständig war.',
  'input.largeBody': 'Der Inhalt ist größer als {size} KB.',

  // Accounts
  'error.suspended': 'Ein Administrator hat Ihr Konto gesperrt.',
  'error.deactivated': 'Dieses Konto wurde beim Anbieter gelöscht oder gesperrt.',
  'error.noSuchUser': 'Diesen Benutzer gibt es nicht.',
  'error.wrongSignIn': 'E-Mail-Adresse oder Passwort ist falsch.',
  'error.wrongPassword': 'Das aktuelle Passwort ist falsch.',
  'error.addressTaken': 'Zu dieser E-Mail-Adresse gibt es schon ein Konto. Melden Sie sich stattdessen an.',
  'error.badLink': 'Dieser Link ist abgelaufen, schon benutzt oder veraltet. Fordern Sie einen neuen an.',
  'error.othersLink': 'Dieser Link gilt nicht für das Konto, mit dem Sie angemeldet sind.',
  'error.refused': 'Die Anfrage wurde abgelehnt.',
  'error.noEarlierAccount': 'Zu Ihrer Adresse gibt es kein früheres Konto.',
  'error.stillErasing': 'Ihr früheres Konto wird noch gelöscht. Versuchen Sie es in ein paar Minuten erneut.',
  'error.tooManyIdentities': 'Ein Benutzer kann höchstens {max} Identitäten haben.',
  'error.onlyOwner':
    'Dieses Konto ist der einzige Eigentümer von {names}. Jeder davon braucht zuerst einen anderen Eigentümer oder muss gelöscht werden.',

  // Administration
  'error.hasAdministrator': 'Es gibt schon einen Administrator, der weitere ernennen kann.',
  'error.badSetupLink':
    'Dieser Einrichtungslink ist abgelaufen oder schon benutzt. Solange es keinen Administrator gibt, erzeugt `gatehouse setup-link` einen neuen.',
  'error.needsCapability': 'Dafür ist {capability} nötig.',
  'error.lastAdministrator': 'Das ist der letzte aktive Administrator. Ernennen Sie zuerst einen weiteren.',
  'error.appointsSelf': 'Sie können sich nicht selbst ernennen. Das kann ein anderer Administrator oder `gatehouse appoint-owner`.',
  'error.hasOwner': 'Dieser Arbeitsbereich hat einen Eigentümer, der sich anmelden und weitere ernennen kann.',
  'error.heirCannotSignIn': 'Dieses Mitglied kann sich nicht anmelden und daher nicht übernehmen.',

  // Workspaces and members
  'error.notYourWorkspace': 'Diesen Arbeitsbereich gibt es nicht, oder Sie sind dort kein Mitglied.',
  'error.noSuchWorkspace': 'Diesen Arbeitsbereich gibt es nicht.',
  'error.noSuchMember': 'Dieser Benutzer ist kein Mitglied dieses Arbeitsbereichs.',
  'error.noActiveMember': 'Dieser Benutzer ist kein Mitglied dieses Arbeitsbereichs oder kann sich nicht anmelden.',
  'error.lastOwner':
    'Ein Arbeitsbereich braucht einen Eigentümer. Machen Sie zuerst ein anderes Mitglied zum Eigentümer oder löschen Sie den Arbeitsbereich.',
  'error.ownerTransfers': 'Nur ein Eigentümer kann einen Arbeitsbereich übertragen.',
  'error.ownerDeletes': 'Nur ein Eigentümer kann einen Arbeitsbereich löschen.',
  'error.alreadyOwner': 'Dieser Arbeitsbereich gehört Ihnen bereits.',
  'error.roleAboveOwn': 'Die Rolle {role} hat Berechtigungen, die Ihrer ({ownRole}) fehlen.',
  'error.tooManyWorkspaces': 'Ein Benutzer kann in höchstens {max} Arbeitsbereichen sein. Verlassen oder löschen Sie zuerst einen.',

  // Invitations
  'error.noSuchInvitation': 'Diese Einladung gibt es in diesem Arbeitsbereich nicht.',
  'error.alreadyMember': 'Diese Person ist bereits Mitglied.',
  'error.tooManyInvitations': 'Ein Arbeitsbereich kann höchstens {max} offene Einladungen haben. Widerrufen Sie zuerst einige.',
  'error.invitationUsed': 'Diese Einladung wurde schon benutzt oder zurückgezogen. Bitten Sie um eine neue.',
  'error.invitationExpired': 'Diese Einladung ist abgelaufen. Bitten Sie um eine neue.',
  'error.invitationOutdated': 'Diese Einladung ist älter als das Ende Ihrer Mitgliedschaft. Bitten Sie um eine neue.',
  'error.senderGone': 'Der Absender dieser Einladung darf niemanden mehr einladen. Bitten Sie um eine neue.',
  'error.senderDenied': 'Der Absender dieser Einladung darf zurzeit niemanden einladen.',
  'error.tryLater': '{obstacle} Versuchen Sie es später erneut.',
  'error.otherAddress': 'Diese Einladung gilt für eine andere E-Mail-Adresse. Melden Sie sich mit der an, an die sie ging.',
  'error.noAddress':
    'Diese Einladung gilt für eine E-Mail-Adresse, und Ihr Konto hat keine. Bitten Sie um einen Einladungslink, der keine Adresse braucht.',
  'error.unverifiedAddress': 'Bestätigen Sie Ihre E-Mail-Adresse oder bitten Sie um einen Einladungslink, der keine Adresse braucht.',

  // API keys
  'error.needsPerson': 'Das kann ein API-Schlüssel nicht. Dafür ist eine angemeldete Person nötig.',
  'error.tooManyKeys': 'Ein Mitglied kann in einem Arbeitsbereich höchstens {max} Schlüssel haben. Widerrufen Sie zuerst einige.',
  'error.noSuchKey': 'Diesen Schlüssel gibt es in diesem Arbeitsbereich nicht.',
  'error.othersKey': 'Um den Schlüssel eines anderen Mitglieds zu widerrufen, ist users.manage nötig.',
  'error.keyRevoked': 'Dieser API-Schlüssel wurde widerrufen.',
  'error.keyExpired': 'Dieser API-Schlüssel ist abgelaufen.',
  'error.keyInvalid': 'Dieser API-Schlüssel ist ungültig. Vielleicht wurde er widerrufen.',
  'error.roleAboveKey': 'Dafür ist alles nötig, was die Rolle {role} hat, und diesem API-Schlüssel fehlt {permission}.',

  // Limits
  'error.waitSeconds': 'Zu viele {limit}. Versuchen Sie es in {seconds} Sekunden erneut.',
  'error.waitMinutes': 'Zu viele {limit}. Versuchen Sie es in {minutes} Minuten erneut.',
  'limit.attempts': 'Versuche',
  'limit.passwords': 'falsche Passwörter',
  'limit.mails': 'E-Mails an diese Adresse',
  'limit.changes': 'Änderungen',
  'limit.writes': 'Schreibvorgänge',
  'limit.signUps': 'mit diesem Link erstellte Konten',
  'limit.exports': 'Exporte',
  'limit.keys': 'ungültige API-Schlüssel',
  'limit.links': 'Versuche mit ungültigen Links',
  'limit.invitations': 'Einladungen',

  // Outages
  'error.unsupported': 'Dafür ist die Methode {method} nötig, die der gewählte Speicher nicht hat.',
  'error.crossOrigin': 'Diese Anfrage kam nicht von {origin}, der Adresse dieser Website laut NUXT_PUBLIC_SITE_URL.',
  'error.noSuchFlow': 'Der gewählte Anmeldedienst hat diese Route nicht.',
  'outage.store': 'Der Datenspeicher ist nicht verfügbar. Versuchen Sie es gleich noch einmal.',
  'outage.storeBusy': 'Der Datenspeicher ist ausgelastet, daher wurde nichts geändert. Versuchen Sie es gleich noch einmal.',
  'outage.diskFull': 'Der Datenträger der Datenbank ist voll, daher wurde nichts gespeichert.',
  'outage.accounts': 'Die Konten sind nicht verfügbar. Versuchen Sie es gleich noch einmal.',
  'outage.provider': 'Der Anmeldedienst ist nicht verfügbar. Versuchen Sie es gleich noch einmal.',
  'outage.providerAnswer': 'Der Anmeldedienst gab keine brauchbare Antwort. Versuchen Sie es gleich noch einmal.',
  'outage.providerKeys': 'Die Schlüssel des Anmeldedienstes lassen sich nicht abrufen. Versuchen Sie es gleich noch einmal.',
  'outage.clerkAnswer': 'Die Backend-API von Clerk gab keine brauchbare Antwort.',
  'outage.clerkLate': 'Clerk hat nicht rechtzeitig geantwortet.',
  'outage.largeProfile': 'Das Profil des Anmeldedienstes ist zu groß für ein Cookie.',
  'outage.refreshing': 'Eine andere Anfrage erneuert diese Sitzung noch. Versuchen Sie es gleich noch einmal.',
  'outage.signOut': 'Die Abmeldung ließ sich nicht speichern, daher sind Sie noch angemeldet. Versuchen Sie es gleich noch einmal.',
  'outage.signOutCopy':
    'Dieser Browser ist abgemeldet, aber der Datenspeicher ist nicht verfügbar. Eine Kopie der Sitzung kann daher noch gültig sein.',
  'outage.mailServer': 'Der Mailserver hat die Nachricht nicht angenommen.',
  'outage.novu': 'Novu hat die Nachricht nicht angenommen.',
  'outage.novuStatus': 'Novu hat die Nachricht nicht gesendet: {status}.',

  // Policies
  'error.noSuchPolicy': 'Diese Richtlinie gibt es nicht.',
  'error.fixedPolicy': 'Diese Richtlinie gehört zur Website, und kein Arbeitsbereich kann sie ändern.',
  'error.locksOut': 'Damit würden Sie sich aussperren: {reason}',
  'error.locksOutHeir':
    'Danach könnte niemand diesen Arbeitsbereich verwalten, da eine Richtlinie den nächsten Eigentümer abweist: {reason}',
  'policy.unchecked': 'Ihr Zugriff ließ sich gerade nicht prüfen. Versuchen Sie es gleich noch einmal.',
  'policy.readOnly.title': 'Schreibgeschützter Wartungsmodus',
  'policy.readOnly.description':
    'Mitglieder können nur lesen, und niemand kann beitreten. Zugriff lässt sich weiter entziehen, und Richtlinien lassen sich ändern.',
  'policy.readOnly.denial': 'Dieser Arbeitsbereich ist wegen Wartung schreibgeschützt.',
  'policy.verifiedEmail.title': 'Bestätigte E-Mail-Adresse erforderlich',
  'policy.verifiedEmail.description': 'Mitglieder haben erst Zugriff, wenn ihre Adresse bestätigt ist.',
  'policy.verifiedEmail.denial': 'Der Zugriff erfordert eine bestätigte E-Mail-Adresse, und Ihr Konto hat keine.',
  'policy.emailDomains.title': 'Erlaubte E-Mail-Domains',
  'policy.emailDomains.description':
    'Zugriff haben nur Mitglieder mit einer bestätigten Adresse in einer dieser Domains. Eine Subdomain braucht einen eigenen Eintrag.',
  'policy.emailDomains.entries': 'Domains',
  'policy.emailDomains.denial': 'Der Zugriff erfordert eine bestätigte E-Mail-Adresse in einer erlaubten Domain.',
  'policy.ipAllowlist.title': 'Erlaubte IP-Adressen',
  'policy.ipAllowlist.description':
    'Zugriff haben nur Anfragen von diesen IPv4- oder IPv6-Adressen und -Bereichen. Das gilt auch für API-Schlüssel.',
  'policy.ipAllowlist.entries': 'Adressen und Bereiche',
  'policy.ipAllowlist.denial': 'Aus diesem Netzwerk ({address}) ist der Zugriff nicht erlaubt.',
  'policy.ipAllowlist.noAddress': 'Aus diesem Netzwerk (Adresse unbekannt) ist der Zugriff nicht erlaubt.',

  'mail.invitation.subject': '{sender} hat Sie zu {workspace} eingeladen',
  'mail.invitation.text':
    '{sender} hat Sie mit der Rolle {role} in den Arbeitsbereich „{workspace}“ auf {site} eingeladen.\n\nDer Link gilt einmal und {days} Tage lang. Wenn Sie ihn nicht erwartet haben, ignorieren Sie diese Nachricht.',
  'mail.invitation.action': 'Einladung ansehen',
  'mail.verification.subject': 'Bestätigen Sie Ihre E-Mail-Adresse',
  'mail.verification.text':
    'Mit dieser Adresse wurde ein Konto auf {site} erstellt. Der Link gilt 24 Stunden.\n\nWenn Sie das nicht waren, ignorieren Sie diese Nachricht.',
  'mail.verification.action': 'E-Mail-Adresse bestätigen',
  'mail.reset.subject': 'Setzen Sie Ihr Passwort zurück',
  'mail.reset.text':
    'Jemand möchte Ihr Passwort auf {site} zurücksetzen. Der Link gilt einmal und eine Stunde lang.\n\nWenn Sie das nicht waren, ignorieren Sie diese Nachricht.',
  'mail.reset.action': 'Neues Passwort wählen',
} satisfies Record<MessageKey, Message>
