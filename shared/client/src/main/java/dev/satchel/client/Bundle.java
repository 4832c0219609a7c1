package dev.satchel.client;

import java.time.Instant;
import java.util.List;

/** Someone's support bundle: their journal as it stood. It holds only the first changes of a finished transaction. */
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
