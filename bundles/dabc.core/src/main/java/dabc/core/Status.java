package dabc.core;

/** A word with a colour, shown as a lamp. */
public final class Status extends Parameter {
    private volatile Reading reading = new Reading.OfStatus("", Color.GRAY, 0);

    public Status(String name, String meaning) {
        super(name, meaning);
    }

    /** @param severity 0 for success, then information, warning, error, and 4 for fatal */
    public void set(String text, Color color, int severity) {
        reading = new Reading.OfStatus(text, color, severity);
    }

    @Override
    public Reading read() {
        return reading;
    }

    @Override
    public void continueFrom(Parameter previous) {
        if (previous instanceof Status) {
            reading = previous.read();
        }
    }
}
