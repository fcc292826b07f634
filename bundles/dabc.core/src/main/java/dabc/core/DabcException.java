package dabc.core;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** A failure whose message is written for the operator, who sees it without a stack trace. */
public class DabcException extends RuntimeException {
    public DabcException(String message) {
        super(message);
    }

    public DabcException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** The cause of any failure in one line. Faults in code keep their class and place, for the bug report. */
    public static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null && (failure instanceof ExecutionException || failure instanceof CompletionException)) {
            return describe(cause);
        }
        if (failure instanceof FileSystemException file) {
            return describeFile(file);
        }
        String message = failure.getMessage();
        if (message != null && (failure instanceof DabcException || failure instanceof java.io.IOException)) {
            return message;
        }
        for (StackTraceElement frame : failure.getStackTrace()) {
            if (frame.getModuleName() == null) {
                return failure + " (at " + frame.getFileName() + ":" + frame.getLineNumber() + ")";
            }
        }
        return failure.toString();
    }

    // The JDK's message for these is the bare file name.
    private static String describeFile(FileSystemException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "the file exists";
        }
        return failure.getReason() == null ? failure.toString() : failure.getReason();
    }
}
