package dev.satchel.protocol.upkeep;

import java.io.InputStream;
import java.time.Duration;

/** What an operator does to a server's data. All of it is safe beside readers, uploads and commits. */
public interface ServerUpkeep {
    /**
     * Expires abandoned uploads, applies the retention, drops the bytes that nothing needs, and merges small packs.
     *
     * @param now deletes packs without the grace that lets transfers under way finish; those then retry
     */
    SweepReport sweep(boolean now, UpkeepListener watcher);

    /**
     * Reads every pack, and works out the SHA-256 of every kept version of every file. It records the damage
     * that it finds, so that the next upload which holds those chunks brings them back.
     *
     * @param repair replaces each damaged pack whose chunks all have a sound copy
     */
    VerifyReport verify(boolean repair, UpkeepListener watcher);

    /** The whole catalog at one moment, for a backup. Close the stream. */
    InputStream snapshot(UpkeepListener watcher);

    /**
     * A pack that a snapshot names. Close the stream.
     *
     * @param snapshotAge once it nears the grace that retired packs have, none is deleted while the backup keeps asking
     */
    InputStream pack(long id, Duration snapshotAge);
}
