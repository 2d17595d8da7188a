import type { mailMessages as english } from '../en/mail'
import type { Message } from '../format'

export const mailMessages = {
  'mail.invitation.subject': '{sender} hat Sie zu {workspace} eingeladen',
  'mail.invitation.text':
    '{sender} hat Sie mit der Rolle {role} in den Arbeitsbereich „{workspace}“ auf {site} eingeladen.\n\nDer Link gilt einmal und {days} Tage lang. Wenn Sie ihn nicht erwartet haben, ignorieren Sie diese Nachricht.',
  'mail.invitation.action': 'Einladung ansehen',
  'mail.connected.subject': '{provider} wurde mit Ihrem Konto verbunden',
  'mail.connected.text':
    'Ein Konto bei {provider} kann sich jetzt bei Ihrem Konto auf {site} anmelden.\n\nWenn Sie das nicht waren, trennen Sie es und ändern Sie Ihr Passwort.',
  'mail.disconnected.subject': '{provider} wurde von Ihrem Konto getrennt',
  'mail.disconnected.text':
    'Ein Konto bei {provider} kann sich nicht mehr bei Ihrem Konto auf {site} anmelden.\n\nWenn Sie das nicht waren, setzen Sie Ihr Passwort zurück und prüfen Sie Ihr Konto.',
  'mail.passwordSet.subject': 'Für Ihr Konto wurde ein Passwort festgelegt',
  'mail.passwordSet.text':
    'Ihr Konto auf {site} hat jetzt ein Passwort.\n\nWenn Sie das nicht waren, setzen Sie es zurück und prüfen Sie Ihr Konto.',
  'mail.wayIn.action': 'Konto öffnen',
  'mail.verification.subject': 'Bestätigen Sie Ihre E-Mail-Adresse',
  'mail.verification.text':
    'Mit dieser Adresse wurde ein Konto auf {site} erstellt. Der Link gilt 24 Stunden.\n\nWenn Sie das nicht waren, ignorieren Sie diese Nachricht.',
  'mail.verification.action': 'E-Mail-Adresse bestätigen',
  'mail.newAddress.subject': 'Bestätigen Sie Ihre neue E-Mail-Adresse',
  'mail.newAddress.text':
    'Jemand möchte ein Konto auf {site} auf diese Adresse umstellen. Der Link gilt einmal, eine Stunde lang und nur, wenn Sie mit diesem Konto angemeldet sind.\n\nWenn Sie das nicht waren, ignorieren Sie diese Nachricht.',
  'mail.newAddress.action': 'Adresse bestätigen',
  'mail.oldAddress.subject': 'Ihre E-Mail-Adresse wurde geändert',
  'mail.oldAddress.text':
    'Ihr Konto auf {site} hat jetzt die Adresse {email}. Links, die hierher gesendet wurden, gelten nicht mehr.\n\nWenn Sie das nicht waren, wenden Sie sich sofort an die Administration der Website.',
  'mail.oldAddress.unverified':
    'Ein Konto auf {site}, das mit dieser Adresse erstellt wurde, hat jetzt eine andere. Links, die hierher gesendet wurden, gelten nicht mehr.\n\nWenn das Konto nicht Ihres war, müssen Sie nichts tun.',
  'mail.factorsReset.subject': 'Ihre Passkeys und Ihre Authenticator-App wurden entfernt',
  'mail.factorsReset.text':
    'Die Administration von {site} hat Ihre Passkeys, Ihre Authenticator-App und Ihre Wiederherstellungscodes entfernt und Sie überall abgemeldet.\n\nMelden Sie sich an und richten Sie sie auf Ihrer Kontoseite neu ein. Wenn Sie kein Passwort haben, fordern Sie auf der Anmeldeseite einen Link zum Zurücksetzen an.\n\nWenn Sie nicht darum gebeten haben, ändern Sie Ihr Passwort und wenden Sie sich an die Administration.',
  'mail.reset.subject': 'Setzen Sie Ihr Passwort zurück',
  'mail.reset.text':
    'Jemand möchte Ihr Passwort auf {site} zurücksetzen. Der Link gilt einmal und eine Stunde lang.\n\nWenn Sie das nicht waren, ignorieren Sie diese Nachricht.',
  'mail.reset.action': 'Neues Passwort wählen',
  'mail.factor.passkeyAdded': 'Ihrem Konto wurde ein Passkey hinzugefügt',
  'mail.factor.passkeyRemoved': 'Ein Passkey wurde aus Ihrem Konto entfernt',
  'mail.factor.appAdded': 'Ihrem Konto wurde eine Authenticator-App hinzugefügt',
  'mail.factor.appRemoved': 'Ihre Authenticator-App wurde abgeschaltet',
  'mail.factor.recoveryCodesReplaced': 'Ihre Wiederherstellungscodes wurden ersetzt',
  'mail.factor.recoveryCodeUsed': 'Mit einem Wiederherstellungscode hat sich jemand bei Ihrem Konto angemeldet',
  'mail.factor.text':
    '{change} ({site}).\n\nWenn Sie das nicht waren, setzen Sie Ihr Passwort zurück, prüfen Sie Ihr Konto und wenden Sie sich an die Betreiber der Website.',
  'mail.factor.action': 'Konto öffnen',
} satisfies Record<keyof typeof english, Message>
