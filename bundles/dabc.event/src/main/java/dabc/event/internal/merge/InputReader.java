package dabc.event.internal.merge;

import dabc.core.DabcException;
import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.internal.file.EventScanner;
import dabc.event.internal.file.Formats;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the files of a merge, each several times and with the same events. They must have one format. */
final class InputReader implements EventScanner.Visitor, AutoCloseable {
    interface Visitor {
        /** @param index in its file */
        void visit(Event event, long index) throws IOException;
    }

    private final EventScanner scanner;
    private final Path scratchFolder;
    private final Consumer<String> warnings;

    /** A pipe can be read only once. */
    private final Map<Path, FileChannel> copiesOfPipes = new HashMap<>();

    private @Nullable EventFormat format;
    private Visitor visitor = (event, index) -> {};
    private long events;
    private long maxEvents;

    InputReader(Formats formats, Path scratchFolder, Consumer<String> warnings) {
        this.scratchFolder = scratchFolder;
        this.warnings = warnings;
        scanner = new EventScanner(formats, this);
    }

    /** Known once a file has been begun. */
    EventFormat format() {
        return Optional.ofNullable(format).orElseThrow(() -> new DabcException("there is no file to merge"));
    }

    /** Gives the number of events. */
    long readFirst(MergeInput input, Visitor to) throws IOException {
        long brokenBefore = scanner.broken();
        read(input.path(), Long.MAX_VALUE, to)
                .ifPresent(cut -> warnings.accept(input.path() + ": " + cut + "; the events before that are merged"));
        if (scanner.broken() > brokenBefore) {
            warnings.accept(input.path() + ": " + (scanner.broken() - brokenBefore)
                    + " spanned events were left out, because a piece of each was missing");
        }
        if (events < input.recordedEvents()) {
            throw new DabcException(input.path() + " has " + events + " events, but the run's record has "
                    + input.recordedEvents() + "; name the files themselves to merge what is left");
        }
        return events;
    }

    void readAgain(Path file, long expected, Visitor to) throws IOException {
        if (expected > 0) {
            read(file, expected, to);
            if (events < expected) {
                throw new DabcException(file + " has changed while it was being merged");
            }
        }
    }

    /** Gives the damage of a file that a killed builder has left. Another builder has written that event since. */
    private Optional<String> read(Path file, long limit, Visitor to) throws IOException {
        visitor = to;
        events = 0;
        maxEvents = limit;
        FileChannel copy = Files.isRegularFile(file) ? null : copyOf(file);
        try {
            if (copy == null) {
                scanner.scanFile(file);
            } else {
                scanner.scanFile(copy.position(0), file.toString());
            }
            return Optional.empty();
        } catch (UncheckedIOException notWritten) {
            throw Objects.requireNonNull(notWritten.getCause());
        } catch (ClosedByInterruptException e) {
            throw e;
        } catch (IOException | DabcException e) {
            if (e instanceof DabcException && scanner.decoder().isCutShort()) {
                return Optional.of(DabcException.describe(e));
            }
            throw new DabcException(file + ": " + DabcException.describe(e), e);
        }
    }

    private FileChannel copyOf(Path pipe) throws IOException {
        FileChannel copy = copiesOfPipes.get(pipe);
        if (copy == null) {
            copy = ScratchFile.open(scratchFolder);
            copiesOfPipes.put(pipe, copy);
            Files.copy(pipe, Channels.newOutputStream(copy));
        }
        return copy;
    }

    @Override
    public void begin(EventFormat next) {
        format = Formats.requireSame(format, next);
    }

    @Override
    public boolean visit(Event event) {
        try {
            visitor.visit(event, events++);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return events < maxEvents;
    }

    @Override
    public void close() throws IOException {
        for (FileChannel copy : copiesOfPipes.values()) {
            copy.close();
        }
    }
}
