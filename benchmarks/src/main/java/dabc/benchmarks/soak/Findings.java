package dabc.benchmarks.soak;

/** Prints each check with its figures, and remembers whether one failed. */
final class Findings {
    private boolean sound = true;

    void expect(boolean holds, String finding) {
        System.out.println((holds ? "OK     " : "FAILED ") + finding);
        sound &= holds;
    }

    boolean isSound() {
        return sound;
    }
}
