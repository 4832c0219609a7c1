package dev.satchel.client;

import java.time.Instant;
import java.util.List;

/**
 * An opened support bundle: a snapshot of someone's journal. Of a finished transaction it holds only the first changes.
 */
public interface Bundle extends Inspector, AutoCloseable {
    /**
     * What a bundle says of itself.
     *
     * @param system the versions of Satchel, Java and the operating system
     */
    record Cover(Instant made, String system, boolean masked, List<Finding> findings) {}

    /** Does no I/O. */
    Cover cover();

    @Override
    void close();
}
