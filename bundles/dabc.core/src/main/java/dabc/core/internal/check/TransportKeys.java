package dabc.core.internal.check;

import dabc.core.DabcException;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.describe.ClassSurvey;
import dabc.core.internal.describe.Description;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The keys that any transport has. Each class costs a dry run, so only as many are looked at as a question needs. */
final class TransportKeys {
    private final Catalog catalog;
    private final Deque<Supplier<List<String>>> unlisted;
    private final Deque<String> classes = new ArrayDeque<>();
    private final Set<String> listed = new HashSet<>();
    private final Set<String> keys = new HashSet<>();

    /** @param classLists each is asked only if the classes of those before it do not have a key */
    TransportKeys(Catalog catalog, List<Supplier<List<String>>> classLists) {
        this.catalog = catalog;
        this.unlisted = new ArrayDeque<>(classLists);
    }

    void lookFor(String key) {
        while (!keys.contains(key) && !(classes.isEmpty() && unlisted.isEmpty())) {
            if (classes.isEmpty()) {
                unlisted.remove().get().stream().filter(listed::add).forEach(classes::add);
            } else {
                describe(classes.remove()).stream()
                        .filter(description -> description.kind().equals(Description.TRANSPORT))
                        .flatMap(description -> description.settings().stream())
                        .forEach(each -> keys.addAll(each.spellings()));
            }
        }
    }

    /** Those seen so far: all, once a key was looked for that no transport has. */
    Set<String> found() {
        return keys;
    }

    private List<Description> describe(String className) {
        try {
            return new ClassSurvey(catalog).of(className);
        } catch (DabcException e) {
            // A broken class is a finding only for a setup that uses it.
            return List.of();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DabcException("the check was interrupted", e);
        }
    }
}
