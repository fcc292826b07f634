package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/**
 * A file's entry in the record of the run, which its writer keeps up to date. Its events count as written in the
 * writer's {@link Account}. Any thread; only {@link #closed()} may wait for the disk.
 */
@ProviderType
public interface DataFile {
    /**
     * All that the file holds now. It allocates nothing, so it can follow every write.
     *
     * @param bytes of the events, without the file's header
     * @param first the number of the first event
     * @param gaps how often an event's number is not that of the one before, plus 1
     * @param crc the CRC-32 of these bytes
     */
    void update(long events, long bytes, long first, long last, long gaps, int crc);

    /** The file is whole, and on the disk. */
    void closed();

    /** The file got no event, and was removed. */
    void removed();

    /**
     * The file has been deleted or damaged. Core counts its events as lost, so the writer must not count them too.
     *
     * @param reason follows the file's name in the record, as in "was deleted while it was open"
     */
    void lost(String reason);
}
