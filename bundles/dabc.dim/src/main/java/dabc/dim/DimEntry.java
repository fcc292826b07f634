package dabc.dim;

/** A name found by browsing. The format of an RPC is its input and output formats, joined by a comma. */
public record DimEntry(String name, String format, Kind kind) {
    /** What can be done with a name. */
    public enum Kind {
        SERVICE,
        COMMAND,
        RPC
    }
}
