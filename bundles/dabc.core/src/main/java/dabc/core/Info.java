package dabc.core;

/** A line of text for the operators. */
public final class Info extends Parameter {
    private volatile Reading reading = new Reading.OfInfo("", Color.GRAY);

    public Info(String name, String meaning) {
        super(name, meaning);
    }

    public void set(String text, Color color) {
        reading = new Reading.OfInfo(text, color);
    }

    @Override
    public Reading read() {
        return reading;
    }

    @Override
    public void continueFrom(Parameter previous) {
        if (previous instanceof Info) {
            reading = previous.read();
        }
    }
}
