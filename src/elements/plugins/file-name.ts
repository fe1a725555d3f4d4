/** Whether a word that could be a type's name is a plug-in's file instead. */
export function isPluginFile(word: unknown): word is string {
  return typeof word === 'string' && /\.[cm]?[jt]s$/i.test(word.trim());
}
