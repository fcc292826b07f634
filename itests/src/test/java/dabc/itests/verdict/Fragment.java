package dabc.itests.verdict;

/**
 * What one source made of one trigger. Its payload holds both figures, so it is recognized whatever event number it has.
 *
 * @param trigger counts all triggers of a case from 0
 */
record Fragment(int source, int trigger) {}
