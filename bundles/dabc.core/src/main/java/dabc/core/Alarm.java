package dabc.core;

/** A condition that needs an operator. It stands until it is cleared; each change is logged. */
public final class Alarm extends Parameter {
    private final Log log;
    private volatile String text = "";

    public Alarm(String name, String meaning, Log log) {
        super(name, meaning);
        this.log = log;
    }

    public void raise(String reason) {
        if (!reason.equals(text)) {
            text = reason;
            log.warn(reason);
        }
    }

    public void clear() {
        if (isRaised()) {
            log.info("Cleared: " + text);
            text = "";
        }
    }

    public boolean isRaised() {
        return !text.isEmpty();
    }

    @Override
    public Reading read() {
        return new Reading.OfAlarm(text);
    }

    @Override
    public void continueFrom(Parameter previous) {
        if (previous instanceof Alarm alarm) {
            text = alarm.text;
        }
    }
}
