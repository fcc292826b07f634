package dabc.gui.internal.mbssim;

import dabc.core.DabcException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An MBS command line, taken apart.
 *
 * @param node what stands before {@code ::}, in capitals; empty for the current node
 */
record Line(String node, List<String> words) {
    private static final int LONGEST = 1024;
    private static final Pattern WORD = Pattern.compile("(?:[^\\s\"]++|\"[^\"]*+\"?)++");

    static Line parse(String text) {
        if (text.length() > LONGEST) {
            throw new DabcException("a command may have " + LONGEST + " characters");
        }
        String[] halves = text.split("::", 2);
        boolean addressed = halves.length == 2 && halves[0].strip().matches("\\*|[\\w.-]+");
        List<String> words = new ArrayList<>();
        for (Matcher word = WORD.matcher(addressed ? halves[1] : text); word.find(); ) {
            words.add(word.group().replace("\"", ""));
        }
        return new Line(addressed ? halves[0].strip().toUpperCase(Locale.ROOT) : "", words);
    }

    /** Whether it begins with these keywords, in any case and cut to no less than two letters. */
    boolean fits(List<String> keywords) {
        for (int i = 0; i < keywords.size(); i++) {
            String word = i < words.size() ? words.get(i).toLowerCase(Locale.ROOT) : "";
            if (word.length() < 2 || !keywords.get(i).startsWith(word)) {
                return false;
            }
        }
        return true;
    }

    Line after(int keywords) {
        return new Line(node, words.subList(keywords, words.size()));
    }

    /** Given as {@code name=value}, or at its place among the bare words; empty if it is missing. */
    String argument(String name, int place) {
        List<String> bare = words.stream()
                .filter(word -> !word.contains("=") && !word.matches("-\\D.*"))
                .toList();
        return words.stream()
                .filter(word -> word.toLowerCase(Locale.ROOT).startsWith(name + "="))
                .map(word -> word.substring(name.length() + 1))
                .findFirst()
                .orElse(place < bare.size() ? bare.get(place) : "");
    }

    /** Given as {@code -name}, which may be cut short, or as the GUI sends a ticked box. */
    boolean hasSwitch(String name) {
        return words.stream()
                .map(word -> word.toLowerCase(Locale.ROOT))
                .anyMatch(word -> word.equals(name) || (word.length() > 1 && ("-" + name).startsWith(word)));
    }
}
