package dev.satchel.client.deliver.upload;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import dev.satchel.scope.TransactionId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stands for the version that a queued transaction will give a path, which is not known until it is delivered. */
public record PendingVersion(TransactionId transaction, RemotePath path) {
    // No remote's version holds a NUL.
    private static final String MARK = "\0";

    public static Optional<PendingVersion> in(@Nullable Version version) {
        if (version == null || !version.text().startsWith(MARK)) {
            return Optional.empty();
        }
        String[] parts = version.text().split(MARK, -1);
        return Optional.of(new PendingVersion(new TransactionId(parts[1]), RemotePath.of(parts[2])));
    }

    public Version toVersion() {
        return new Version(MARK + transaction.text() + MARK + path);
    }
}
