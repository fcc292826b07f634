package dabc.core.internal.setup;

/** Shell patterns with {@code *}, {@code ?} and {@code [a-z]}. A backslash is an ordinary character. */
final class Mask {
    private Mask() {}

    static boolean hasWildcard(String text) {
        return text.indexOf('*') >= 0 || text.indexOf('?') >= 0;
    }

    /** Goes back only to the last star, so no mask takes longer than its length times the text's. */
    static boolean fits(String mask, String text) {
        int m = 0;
        int t = 0;
        int afterStar = -1;
        int starText = 0;
        while (t < text.length()) {
            if (m < mask.length() && mask.charAt(m) == '*') {
                afterStar = ++m;
                starText = t;
                continue;
            }
            int next = m < mask.length() ? matchOne(mask, m, text.charAt(t)) : -1;
            if (next >= 0) {
                m = next;
                t++;
            } else if (afterStar >= 0) {
                m = afterStar;
                t = ++starText;
            } else {
                return false;
            }
        }
        return mask.substring(m).chars().allMatch(c -> c == '*');
    }

    /** The index after the mask's item at {@code at} if it fits the character, else -1. */
    private static int matchOne(String mask, int at, char c) {
        char item = mask.charAt(at);
        boolean negated = mask.startsWith("[!", at) || mask.startsWith("[^", at);
        int first = at + (negated ? 2 : 1);
        int close = item == '[' ? mask.indexOf(']', first + 1) : -1;
        if (close < 0) {
            return item == '?' || item == c ? at + 1 : -1;
        }
        boolean inSet = false;
        for (int i = first; i < close; i++) {
            boolean range = i + 2 < close && mask.charAt(i + 1) == '-';
            inSet |= c >= mask.charAt(i) && c <= mask.charAt(range ? i + 2 : i);
            i += range ? 2 : 0;
        }
        return inSet != negated ? close + 1 : -1;
    }
}
