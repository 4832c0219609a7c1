package dev.satchel.protocol.upkeep;

import java.io.InputStream;
import java.time.Duration;

/** Maintenance of a server's data. All of it is safe while readers, uploads and commits go on. */
public interface ServerUpkeep {
    /**
     * Expires abandoned uploads, applies the retention, drops the bytes that nothing needs, and merges small packs.
     *
     * @param now deletes packs without the grace period that lets transfers under way finish; those then retry
     */
    SweepReport sweep(boolean now, UpkeepListener listener);

    /**
     * Reads every pack, and works out the SHA-256 of every kept version of every file. It records the damage
     * that it finds, so that the next upload which holds those chunks brings them back.
     *
     * @param repair replaces each damaged pack whose chunks all have a sound copy
     */
    VerifyReport verify(boolean repair, UpkeepListener listener);

    /** The whole catalog at one moment, for a backup. Close the stream. */
    InputStream snapshot(UpkeepListener listener);

    /**
     * A pack that a snapshot names. Close the stream.
     *
     * @param snapshotAge how long ago the snapshot was taken. Once that is past half the grace period of retired packs,
     *     the server deletes none of them while the backup keeps asking.
     */
    InputStream pack(long id, Duration snapshotAge);
}
