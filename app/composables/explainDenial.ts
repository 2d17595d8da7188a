import '../session/declared-access'

export { explainDenial } from '../../shared/access/explain-denial'
